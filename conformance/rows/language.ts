// National language support. Its streams open through sync calls, and are read in either mode.

import assert from "node:assert/strict";
import type { DirentLg, QlgPathName } from "../../lib/ibmi/mod.ts";
import type { Dir } from "../../lib/stream/dir.ts";
import { withoutDots } from "../context.ts";
import { withHandle } from "../direct.ts";
import type { Context, Row } from "../row.ts";
import { NO_SYNC } from "./reading.ts";

/** `A[` in three CCSIDs. */
const BYTES = { 37: [0xc1, 0xba], 500: [0xc1, 0x4a], 1200: [0, 0x41, 0, 0x5b] };

/** Checks that a stream on a directory that holds `A[` gives its name in a CCSID. */
async function expectCcsid(
  { api, opened, rest, rewinddir }: Context,
  stream: Dir | null,
  ccsid: keyof typeof BYTES,
): Promise<void> {
  const dir = opened(stream);
  assert.deepEqual(withoutDots(await rest(dir)), ["A["], `the names in CCSID ${ccsid}`);
  await rewinddir(dir);
  api.ibmi.readdir(dir);
  api.ibmi.readdir(dir);
  const { d_name_bytes, d_namelen, d_nlsinfo } = api.ibmi.readdir(dir)!;
  assert.deepEqual([...d_name_bytes], BYTES[ccsid], `the bytes of 'A[' in CCSID ${ccsid}`);
  assert.deepEqual([d_nlsinfo.ccsid, d_namelen], [ccsid, BYTES[ccsid].length], "CCSID and length");
}

const ROWS: readonly Row[] = [
  {
    id: "N1",
    rule: "Names come in the CCSID that the job had at the open",
    source: "IBM i opendir(), readdir()",
    tree: { "A[": "" },
    async run(context): Promise<void> {
      const { api: { ibmi }, fixture: { root, backend } } = context;
      ibmi.setJob({ ccsid: 37 });
      const early = ibmi.opendir(root, { backend });
      ibmi.setJob({ ccsid: 500 });
      await expectCcsid(context, ibmi.opendir(root, { backend }), 500);
      await expectCcsid(context, early, 37);
    },
  },
  {
    id: "N2",
    rule: "A job CCSID of 65535 means the job's default CCSID",
    source: "IBM i opendir()",
    tree: { "A[": "" },
    async run(context): Promise<void> {
      const { api: { ibmi }, fixture: { root, backend } } = context;
      for (const defaultCcsid of [37, 500] as const) {
        ibmi.setJob({ ccsid: 65535, defaultCcsid });
        await expectCcsid(context, ibmi.opendir(root, { backend }), defaultCcsid);
      }
    },
  },
  {
    id: "N3",
    rule: "A path in bytes is read in the job's CCSID, or ECONVERT",
    source: "IBM i opendir()",
    tree: { "é!": { "A[": "" } },
    async run(context): Promise<void> {
      const { api: { ibmi }, backend, at, fails } = context;
      ibmi.setJob({ ccsid: 500 });
      const path = ibmi.codecFor(500).encode(at("é!"))!;
      await expectCcsid(context, ibmi.opendir(path, { backend }), 500);
      ibmi.setJob({ ccsid: 37 });
      await fails("ENOENT", "the same bytes in CCSID 37", () => ibmi.opendir(path, { backend }));
      ibmi.setJob({ ccsid: 1208 });
      const broken = new Uint8Array([0x2f, 0xff]);
      await fails("ECONVERT", "bytes that are not UTF-8", () => ibmi.opendir(broken, { backend }));
    },
  },
  {
    id: "N4",
    rule: "QlgOpendir heeds its whole structure, and takes its CCSID",
    source: "IBM i readdir(), QlgReaddir_r()",
    tree: { dir: { "A[": "" } },
    async run(context): Promise<void> {
      const { api: { ibmi }, backend, at, opened, fails } = context;
      const open = (name: QlgPathName | Uint8Array, path?: Uint8Array): Dir | null =>
        ibmi.QlgOpendir(name, { backend, path });
      const name = ibmi.qlgPathName(at("dir"), { ccsid: 37, countryId: "DE", languageId: "DEU" });
      await expectCcsid(context, open(name), 37);
      const { country_id, language_id } = ibmi.readdir(opened(open(name)))!.d_nlsinfo;
      assert.deepEqual([country_id, language_id], ["DE", "DEU"], "the country and language");

      const piped = ibmi.qlgPathName(at("dir").replaceAll("/", "|"), {
        ccsid: 1200,
        delimiter: "|",
      });
      await expectCcsid(context, open(ibmi.writeQlgPathName(piped)), 1200);
      const pointer = ibmi.writeQlgPathName({ ...name, pathType: ibmi.QLG_PTR_SINGLE });
      await expectCcsid(context, open(pointer, name.bytes), 37);
      const structure = ibmi.writeQlgPathName(name);
      await expectCcsid(context, open(new Uint8Array([...structure, 0xe7, 0xe7])), 37);
      ibmi.setJob({ defaultCcsid: 500 });
      await expectCcsid(context, open(ibmi.qlgPathName(at("dir"), { ccsid: 0 })), 500);
      ibmi.setJob({ ccsid: 500, defaultCcsid: 37 });
      await expectCcsid(context, open(ibmi.qlgPathName(at("dir"), { ccsid: 0 })), 500);

      await fails("EINVAL", "an unknown CCSID", () => open({ ...name, ccsid: 9999 }));
      await fails("EINVAL", "a bad path type", () => open(structure.with(15, 4)));
      await fails("EINVAL", "a reserved byte", () => open(structure.with(9, 1)));
      await fails("EINVAL", "a length past the end", () => open(structure.subarray(0, -1)));
    },
  },
  {
    id: "N5",
    rule: "A name that the CCSID cannot express is left out",
    source: "IBM i readdir()",
    tree: { plain: "", "€": "", "\uff21": "", "a\u200b": "", "🙂": "" },
    async run({ api: { ibmi }, fixture: { root, backend }, opened, rest }): Promise<void> {
      const all = ["a\u200b", "plain", "€", "🙂", "\uff21"];
      const wanted = { 37: ["plain"], 1140: ["plain", "€"], 13488: all.toSpliced(3, 1), 1200: all };
      for (const [ccsid, names] of Object.entries(wanted)) {
        const omitted: string[] = [];
        const dir = ibmi.QlgOpendir(ibmi.qlgPathName(root, { ccsid: Number(ccsid) }), {
          backend,
          onOmit: (name) => omitted.push(name),
        });
        assert.deepEqual(withoutDots(await rest(opened(dir))), names, `the names in ${ccsid}`);
        assert.deepEqual([...names, ...omitted].sort(), all, "those, and the names told to onOmit");
      }
    },
  },
  {
    id: "N6",
    rule: "QlgReaddir_r fills a dirent_lg",
    source: "IBM i QlgReaddir_r()",
    tree: { "A[": "" },
    async run(context): Promise<void> {
      const { api: { ibmi }, fixture, backend, at, opened, closedir } = context;
      const locale = await withHandle(
        context,
        fixture.root,
        true,
        (it) => Promise.resolve(it.locale),
      );
      const language = { ccsid: 37, countryId: "CA", languageId: "FRC" };
      const dir = opened(ibmi.QlgOpendir(ibmi.qlgPathName(fixture.root, language), { backend }));
      const entry = {} as DirentLg;
      const result: { value: DirentLg | null } = { value: null };
      for (const name of [".", "..", "A["]) {
        assert.equal(ibmi.QlgReaddir_r(dir, entry, result), 0, "the result of QlgReaddir_r");
        assert.ok(result.value === entry, "result points at the caller's entry");
        assert.equal(entry.d_lg_name.text, name, "the name");
      }
      assert.deepEqual([ibmi.QlgReaddir_r(dir, entry, result), result.value], [0, null], "the end");
      await closedir(dir);
      const { ccsid, countryId, languageId, bytes } = entry.d_lg_name;
      assert.deepEqual(
        { ccsid, countryId, languageId },
        { ...language, ...locale },
        "the language of the name",
      );
      assert.deepEqual([...bytes], BYTES[37], "the name, with no terminator");
      assert.equal(entry.d_fileno, (await backend.stat(at("A["), false)).ino, "d_fileno");
      assert.deepEqual([entry.d_reclen, entry.d_fileno_gen_id], [76, 0], "d_reclen and generation");
    },
  },
];

export const LANGUAGE_ROWS: readonly Row[] = ROWS.map((row) => ({
  ...row,
  run: (context) => context.need(context.backend.capabilities.sync, NO_SYNC) && row.run(context),
}));

// IBM i's file systems. Each row describes the machine that it needs.

import assert from "node:assert/strict";
import type { Authority, IbmiSystem } from "../../lib/ibmi/mod.ts";
import type { Context, Row } from "../row.ts";
import { PAGE_ERRNOS } from "./reading.ts";

const HOUR = 3_600_000;

function withPublic(authority: Authority): { ".": { authority: Record<string, Authority> } } {
  return { ".": { authority: { "*PUBLIC": authority } } };
}

/** Lets some hours pass and lists a directory. Tells which call set its access time. */
async function toucher(
  { opendir, opened, rest }: Context,
  backend: IbmiSystem,
  path: string,
  hours = 1,
): Promise<string> {
  const isTouched = (): boolean => backend.statSync(path, true).atimeMs === backend.clock.now;
  backend.clock.advance(hours * HOUR);
  const dir = opened(await opendir(path, backend));
  const calls = isTouched() ? ["opendir"] : [];
  backend.clock.advance(1);
  await rest(dir);
  return [...calls, ...isTouched() ? ["readdir"] : []].join(" and ") || "neither";
}

const ROWS: readonly Row[] = [
  {
    id: "I1",
    rule: "With several threads, an unsafe file system gives ENOTSAFE",
    source: "IBM i opendir() and closedir(), note 1",
    async run({ api, opendir, opened, closedir, list, fails }): Promise<void> {
      const safe = {
        "home": {},
        "QOpenSys": {},
        "udfs": { ".": { fileSystem: "UDFS" } },
        "QNTC": {},
        "QSYS.LIB": {},
        "IASP1/QSYS.LIB": {},
        "QOPT": {},
        "nfs": { ".": { fileSystem: "NFS" } },
        "QFileSvr.400": {},
      } as const;
      const backend = api.ibmi.ibmiSystem({ objects: { ...safe, QDLS: { FOLDER: {} } } });
      const dir = opened(await opendir("/QDLS", backend));
      const own = opened(api.ibmi.opendir("/QDLS", { backend }));
      backend.threads = 2;
      for (const name in safe) assert.deepEqual(await list(`/${name}`, backend), [], `/${name}`);
      await fails("ENOTSAFE", "opendir in QDLS", () => opendir("/QDLS/FOLDER", backend));
      await fails("ENOTSAFE", "closedir in QDLS", () => closedir(dir));
      const code = api.ibmi.QlgReaddir_r(own, {}, { value: null });
      assert.equal(code, "ENOTSAFE", "QlgReaddir_r in QDLS");
      backend.threads = 1;
      await closedir(own);
      assert.deepEqual([await closedir(dir), backend.openCount], [0, 0], "closedir in one thread");
    },
  },
  {
    id: "I2",
    rule: "Adopted authority is not used",
    source: "IBM i opendir()",
    async run({ api, opendir, list, fails }): Promise<void> {
      const objects = { secret: { ...withPublic("*EXCLUDE"), a: "" } };
      const backend = api.ibmi.ibmiSystem({ objects, adopted: ["QSECOFR"] });
      await fails("EACCES", "opendir under adopted *ALLOBJ", () => opendir("/secret", backend));
      backend.user = "QSECOFR";
      assert.deepEqual(await list("/secret", backend), ["a"], "the user's own *ALLOBJ");
    },
  },
  {
    id: "I3",
    rule: "/QSYS.LIB hides profiles that the caller has no authority to",
    source: "IBM i readdir()",
    async run({ api, list }): Promise<void> {
      const library = {
        "BOSS.USRPRF": withPublic("*EXCLUDE"),
        "PEER.USRPRF": withPublic("*X"),
        "SECRET.LIB": withPublic("*EXCLUDE"),
      };
      const backend = api.ibmi.ibmiSystem({
        objects: { "QSYS.LIB": library, "home/QSYS.LIB": library },
      });
      assert.deepEqual(await list("/home/QSYS.LIB", backend), Object.keys(library), "elsewhere");
      assert.deepEqual(await list("/QSYS.LIB", backend), ["PEER.USRPRF", "SECRET.LIB"], "as QUSER");
      backend.user = "QSECOFR";
      assert.deepEqual(await list("/QSYS.LIB", backend), Object.keys(library), "as QSECOFR");
    },
  },
  {
    id: "I4",
    rule: "QSYS.LIB updates the access time at most once a day",
    source: "IBM i readdir(), note 6",
    async run(context): Promise<void> {
      for (const path of ["/QSYS.LIB/QGPL.LIB", "/IASP1/QSYS.LIB/DATA.LIB"]) {
        const backend = context.api.ibmi.ibmiSystem({ objects: { [path]: {} } });
        assert.equal(await toucher(context, backend, path, 25), "readdir", `${path}, after a day`);
        assert.equal(await toucher(context, backend, path, 1), "neither", "an hour later");
        assert.equal(await toucher(context, backend, path, 24), "readdir", "the next day");
      }
    },
  },
  {
    id: "I5",
    rule: "QDLS updates the access time at opendir, not at readdir",
    source: "IBM i opendir(), note 5; readdir(), note 7",
    async run(context): Promise<void> {
      const backend = context.api.ibmi.ibmiSystem();
      assert.equal(await toucher(context, backend, "/QDLS/LETTERS"), "opendir", "in QDLS");
      assert.equal(await toucher(context, backend, "/home"), "readdir", "in the root");
    },
  },
  {
    id: "I6",
    rule: "Names in QDLS carry the system's country and language",
    source: "IBM i readdir(), note 7",
    async run({ api: { ibmi }, opened, closedir }): Promise<void> {
      const backend = ibmi.ibmiSystem({ countryId: "DE", languageId: "DEU" });
      ibmi.setJob({ countryId: "FR", languageId: "FRA" });
      for (const [path, wanted] of [["/QDLS/LETTERS", "DE DEU"], ["/home", "FR FRA"]] as const) {
        const dir = opened(ibmi.opendir(path, { backend }));
        const { country_id, language_id } = ibmi.readdir(dir)!.d_nlsinfo;
        const { countryId, languageId } = ibmi.QlgReaddir(dir)!.d_lg_name;
        assert.equal(`${country_id} ${language_id}`, wanted, `d_nlsinfo in ${path}`);
        assert.equal(`${countryId} ${languageId}`, wanted, `d_lg_name in ${path}`);
        await closedir(dir);
      }
    },
  },
  {
    id: "I7",
    rule: "/QDLS lists only children with *USE; deeper folders list all",
    source: "IBM i readdir(), note 7",
    async run({ api, list }): Promise<void> {
      const hidden = { SHUT: withPublic("*EXCLUDE"), READ: withPublic("*R") };
      const backend = api.ibmi.ibmiSystem({ objects: { QDLS: { ...hidden, OPEN: hidden } } });
      assert.deepEqual(await list("/QDLS", backend), ["OPEN"], "/QDLS");
      assert.deepEqual(await list("/QDLS/OPEN", backend), ["READ", "SHUT"], "a folder");
    },
  },
  {
    id: "I8",
    rule: "QOPT never updates the access time at readdir",
    source: "IBM i readdir(), note 8",
    async run(context): Promise<void> {
      const backend = context.api.ibmi.ibmiSystem();
      assert.equal(await toucher(context, backend, "/QOPT/VOLUME1", 48), "neither", "in QOPT");
    },
  },
  {
    id: "I9",
    rule: "QOPT checks directories on UDF only, and every volume's list",
    source: "IBM i opendir(), note 6",
    async run({ api, opendir, list, fails }): Promise<void> {
      const SHUT = { ...withPublic("*EXCLUDE"), BELOW: { A: "" } };
      const QOPT = { UDF: { SHUT }, ISO: { ".": { format: "ISO 9660" }, SHUT } } as const;
      const backend = api.ibmi.ibmiSystem({ objects: { QOPT } });
      await fails("EACCES", "a directory on UDF", () => opendir("/QOPT/UDF/SHUT", backend));
      await fails("EACCES", "a path on UDF", () => opendir("/QOPT/UDF/SHUT/BELOW", backend));
      assert.deepEqual(await list("/QOPT/ISO/SHUT/BELOW", backend), ["A"], "a path on ISO 9660");
      backend.add("/shut", withPublic("*EXCLUDE"));
      for (const path of ["/shut/../QOPT/ISO", "/shut/../QOPT/ISO/../.."]) {
        await fails(
          "EACCES",
          `a detour through a shut directory, ${path}`,
          () => opendir(path, backend),
        );
      }
      backend.set("/QOPT", { authority: { "*PUBLIC": "*EXCLUDE" } });
      await fails(
        "EACCES",
        "a path that leaves the volume",
        () => opendir("/QOPT/ISO/../..", backend),
      );
      assert.deepEqual(await list("/QOPT/ISO", backend), ["SHUT"], "ISO 9660 under a shut /QOPT");
      await fails("EACCES", "UDF under a shut /QOPT", () => opendir("/QOPT/UDF", backend));
      backend.set("/QOPT", { authority: { "*PUBLIC": "*RX" } });
      for (const volume of ["/QOPT/UDF", "/QOPT/ISO"]) {
        assert.deepEqual(await list(volume, backend), ["SHUT"], `${volume} with *USE`);
        backend.set(volume, { authorizationList: { QUSER: "*R" } });
        await fails("EACCES", `${volume} without *USE`, () => opendir(volume, backend));
      }
    },
  },
  {
    id: "I10",
    rule: "NFS caches rights, and a deleted directory gives ESTALE",
    source: "IBM i opendir(), error conditions",
    async run({ api, opendir, opened, readdir, closedir, list, fails }): Promise<void> {
      const nfs = { ".": { fileSystem: "NFS", cacheMs: 30_000 }, a: { f: "" }, b: {} } as const;
      const backend = api.ibmi.ibmiSystem({ objects: { nfs } });
      const dir = opened(await opendir("/nfs/b", backend));
      backend.set("/nfs/a", { authority: { "*PUBLIC": "*EXCLUDE" } });
      backend.remove("/nfs/b");
      backend.clock.advance(29_999);
      assert.deepEqual(await list("/nfs/a", backend), ["f"], "the rights before the refresh");
      await fails("ESTALE", "readdir on a deleted directory", () => readdir(dir));
      await fails("ESTALE", "closedir on it", () => closedir(dir));
      assert.equal(backend.openCount, 0, "the streams that are open after that");
      await fails("ESTALE", "opendir before the refresh", () => opendir("/nfs/b", backend));
      backend.clock.advance(1);
      await fails("EACCES", "the rights after the refresh", () => opendir("/nfs/a", backend));
      await fails("ENOENT", "opendir after the refresh", () => opendir("/nfs/b", backend));
    },
  },
  {
    id: "I11",
    rule: "A file ID that is used again gets a new generation ID",
    source: "IBM i QlgReaddir_r()",
    async run({ api: { ibmi }, opened, readdir, closedir }): Promise<void> {
      const backend = ibmi.ibmiSystem({ objects: { old: "" } });
      const identity = async (): Promise<[bigint, number]> => {
        const dir = opened(ibmi.opendir("/", { backend }));
        ibmi.readdir(dir);
        ibmi.readdir(dir);
        const { d_fileno, d_fileno_gen_id } = ibmi.QlgReaddir(dir)!;
        assert.equal(await readdir(dir), null, "the end");
        await closedir(dir);
        return [d_fileno, d_fileno_gen_id];
      };
      const [id, generation] = await identity();
      backend.remove("/old");
      backend.add("/new", "");
      assert.deepEqual(await identity(), [id, generation + 1], "the ID and generation of the heir");

      backend.remove("/new");
      backend.add("/dir", withPublic("*R"));
      const dir = opened(ibmi.opendir("/dir", { backend }));
      const [dot, dotDot] = [{ ...ibmi.readdir(dir)! }, { ...ibmi.readdir(dir)! }];
      assert.deepEqual([dot.d_fileno, dot.d_fileno_gen_id], [id, generation + 2], "those of dot");
      const { ino } = backend.statSync("/", true);
      assert.equal(dotDot.d_fileno, ino, "the ID of dot-dot, in a directory with *R alone");
    },
  },
  {
    id: "I12",
    rule: "OPEN_MAX gives EMFILE, the system's limit ENFILE; numbers",
    source: "IBM i opendir(), note 2",
    async run({ api: { ibmi }, opendir, opened, fails }): Promise<void> {
      const backend = ibmi.ibmiSystem({ systemOpenMax: 201 });
      for (let i = 0; i < 200; i++) opened(await opendir("/", backend));
      await fails("EMFILE", "the open past OPEN_MAX", () => opendir("/", backend));
      backend.openMax = 300;
      opened(await opendir("/", backend));
      await fails("ENFILE", "the open past the system's limit", () => opendir("/", backend));
      const { EMFILE, ENFILE } = ibmi.ERRNO_NUMBERS;
      assert.deepEqual([EMFILE, ENFILE], [3452, 3453], "their numbers");
      const numbers = new Set(PAGE_ERRNOS.flatMap((code) => ibmi.ERRNO_NUMBERS[code] ?? []));
      assert.equal(numbers.size, PAGE_ERRNOS.length, "distinct numbers for the pages' errnos");
    },
  },
];

export const IBMI_ROWS: readonly Row[] = ROWS.map((row) => ({ ...row, vendor: "ibmi" }));

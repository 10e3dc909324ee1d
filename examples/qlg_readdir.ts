// Lists the root in CCSID 37, as the IBM i page for QlgReaddir_r() does.
// Usage: qlg_readdir.ts [DIRECTORY]. With a directory it reads the disk, and otherwise the model.

import process from "node:process";
import * as ibmi from "../lib/ibmi/mod.ts";
import { printable } from "../mod.ts";
import { complain, parsed } from "./terminal.ts";

const [onDisk] = process.argv.slice(2);
const path = parsed(
  "Usage: qlg_readdir.ts [DIRECTORY]",
  () => ibmi.qlgPathName(onDisk ?? "/", { ccsid: 37, countryId: "US", languageId: "ENU" }),
);
const dir = ibmi.QlgOpendir(path, {
  backend: onDisk === undefined ? ibmi.ibmiSystem() : undefined,
  onOmit: (name) => console.error(`CCSID 37 cannot express ${printable(name)}`),
});
if (dir === null) complain();
else {
  console.log(`contents of ${printable(onDisk ?? "root")}:`);
  const entry: Partial<ibmi.DirentLg> = {};
  const result: { value: ibmi.DirentLg | null } = { value: null };
  let code;
  while ((code = ibmi.QlgReaddir_r(dir, entry, result)) === 0 && result.value !== null) {
    const { text, bytes } = result.value.d_lg_name;
    const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0"));
    console.log(`  ${printable(text).padEnd(12)} ${hex.join(" ")}`);
  }
  if (code !== 0) complain();
  ibmi.closedir(dir);
}

import type { Row } from "./row.ts";
import { AGREEMENT_ROWS } from "./rows/agreement.ts";
import { BACKEND_ROWS } from "./rows/backends.ts";
import { CHANGE_ROWS } from "./rows/changes.ts";
import { CHILD_ROWS } from "./rows/children.ts";
import { ENTRY_ROWS } from "./rows/entries.ts";
import { FILE_ROWS } from "./rows/files.ts";
import { GUARDIAN_ROWS } from "./rows/guardian.ts";
import { HANDLE_ROWS } from "./rows/handles.ts";
import { IBMI_ROWS } from "./rows/ibmi.ts";
import { LANGUAGE_ROWS } from "./rows/language.ts";
import { modelRow } from "./rows/model.ts";
import { OPENING_ROWS } from "./rows/opening.ts";
import { POSIX_ROWS } from "./rows/posix.ts";
import { READING_ROWS } from "./rows/reading.ts";
import { WALK_ROWS } from "./rows/walks.ts";

const STREAM_ROWS = [...OPENING_ROWS, ...READING_ROWS, ...CHANGE_ROWS, ...ENTRY_ROWS, ...POSIX_ROWS]
  .sort((a, b) => Number(a.id.slice(1)) - Number(b.id.slice(1)));

/**
 * Every rule: streams (S), the backend interface (B), national language (N), IBM i's
 * file systems (I) and Guardian (G).
 */
export const ROWS: readonly Row[] = [
  ...STREAM_ROWS,
  ...BACKEND_ROWS,
  ...HANDLE_ROWS,
  ...CHILD_ROWS,
  ...FILE_ROWS,
  ...WALK_ROWS,
  ...AGREEMENT_ROWS,
  modelRow(),
  ...LANGUAGE_ROWS,
  ...IBMI_ROWS,
  ...GUARDIAN_ROWS,
];

// A walk over SFTP, by the example's backend and by hand.

import type { Contestant } from "./contestants.ts";
import type { Job } from "./job.ts";

/** Times the walk alone, on a session with 20 ms added to each request. */
function overSftp(name: string, imports: string, walking: string): Contestant {
  return {
    name,
    needs: "/usr/lib/openssh/sftp-server",
    script: `import { localSession } from "./sftp_server.mjs"; ${imports}
      const { sftp, end } = await localSession(20); const start = performance.now();
      ${walking} ms = performance.now() - start; await end();`,
  };
}

const OURS = overSftp(
  "walk over SFTP",
  'import { walk } from "@dirstream/dirstream"; import { sftpBackend } from "./sftp.mjs";',
  `for await (const { isFile, stats } of walk(root, { backend: sftpBackend(sftp), stats: true })) {
    if (isFile) n += 1 + stats.size; }`,
);

const BY_HAND = overSftp(
  "Promise.all over SFTP",
  "",
  `const list = (path) => new Promise((resolve, reject) =>
    sftp.readdir(path, (error, entries) => error ? reject(error) : resolve(entries)));
  const visit = async (path) => await Promise.all((await list(path)).map(({ filename, attrs }) =>
    attrs.isDirectory() ? visit(path + "/" + filename) : n += 1 + attrs.size));
  await visit(root);`,
);

export const REMOTE_JOBS: readonly Job[] = ([["260", "files-2k"], ["1,400", "tree-12k"]] as const)
  .map((
    [count, on],
  ) => ({
    key: "sftp",
    title: `${count} directories over SFTP with 20 ms a request, over \`Promise.all\``,
    on,
    ours: [OURS],
    peers: [BY_HAND],
    isCost: true,
  }));

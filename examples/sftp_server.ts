// Starts OpenSSH's sftp-server behind an SSH server on the loopback address, and connects to it. The
// key and the password are made for that one connection. As a program, it checks sftp.ts:
//
//   deno run -A examples/sftp_server.ts

import { spawn } from "node:child_process";
import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import process from "node:process";
import ssh2, { type Connection, type ServerChannel, type SFTPWrapper } from "ssh2";

/** Where Debian, Fedora and macOS keep it. */
export const SFTP_SERVER: string | undefined = ["lib/openssh", "libexec/openssh", "libexec"]
  .map((directory) => `/usr/${directory}/sftp-server`).find((path) => fs.existsSync(path));

const NOBODY = 65534;

export interface LocalSession {
  sftp: SFTPWrapper;
  /** Ends the connection, and waits for the server to end. */
  end(): Promise<void>;
}

function relay(channel: ServerChannel, latencyMs: number): Promise<unknown> {
  // No permission binds root.
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  const server = spawn(SFTP_SERVER!, { ...user, cwd: "/", stdio: ["pipe", "pipe", "inherit"] });
  const delayed = (call: () => void): unknown =>
    latencyMs > 0 ? setTimeout(call, latencyMs) : call();
  channel.on("data", (bytes: Uint8Array) => delayed(() => server.stdin.write(bytes)));
  channel.on("close", () => delayed(() => server.stdin.end()));
  server.stdout.on("data", (bytes) => channel.writable && channel.write(bytes));
  // A server that has ended takes no more requests, and the session ends with it.
  server.stdin.on("error", () => {});
  return once(server, "close").then(() => channel.close());
}

/** `latencyMs` is added to each request. */
export async function localSession(latencyMs = 0): Promise<LocalSession> {
  if (!SFTP_SERVER) throw new Error("OpenSSH's sftp-server is not installed");
  const password = crypto.randomUUID();
  const { privateKey } = generateKeyPairSync("ec", { namedCurve: "prime256v1" });
  let ended: Promise<unknown> | undefined;
  function serve(connection: Connection): void {
    connection.on("authentication", (attempt) => {
      if (attempt.method === "password" && attempt.password === password) attempt.accept();
      else attempt.reject(["password"]);
    });
    connection.on("session", (accept) => {
      accept().on("subsystem", (accept) => ended = relay(accept(), latencyMs));
    });
  }
  // ssh2's client heeds OpenSSH's order of a link and its target only if the server has this name.
  const settings = {
    ident: "OpenSSH_9",
    hostKeys: [privateKey.export({ type: "sec1", format: "pem" })],
  };
  const ssh = new ssh2.Server(settings, serve);
  const listener = net.createServer((socket) => ssh.injectSocket(socket.setNoDelay()));
  await once(listener.listen(0, "127.0.0.1"), "listening");
  const { port } = listener.address() as net.AddressInfo;

  const client = new ssh2.Client().connect({ host: "127.0.0.1", port, username: "test", password });
  await once(client, "ready");
  client.setNoDelay();
  listener.close();
  const sftp = await new Promise<SFTPWrapper>((resolve, reject) =>
    client.sftp((error, opened) => error ? reject(error) : resolve(opened))
  );
  async function end(): Promise<void> {
    client.end();
    await ended;
  }
  return { sftp, end };
}

if (import.meta.main) {
  const { conformanceCases } = await import("../conformance/mod.ts");
  const { sftpSubject } = await import("./sftp.ts");
  const { sftp, end } = await localSession();
  for (const { name, mode, run } of conformanceCases(sftpSubject(sftp, os.tmpdir()))) {
    if (mode === "sync") continue;
    const { status, failure } = await run();
    console.log(status, name, failure ?? "");
    if (failure) process.exitCode = 1;
  }
  await end();
}

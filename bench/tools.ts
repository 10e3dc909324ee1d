// The patterns that real tools pass, for compat against tinyglobby and the matcher against picomatch.

import { type Contestant, judging } from "./contestants.ts";
import type { Job } from "./job.ts";

const MODULES = "**/node_modules/**";

/** Each tool's default, or what its guide begins with: the patterns, and those to ignore. */
const TOOLS = {
  "vitest": [["**/*.{test,spec}.?(c|m)[jt]s?(x)"], [MODULES, "**/.git/**"]],
  "jest": [
    ["**/__tests__/**/*.?([mc])[jt]s?(x)", "**/?(*.)+(spec|test).?([mc])[jt]s?(x)"],
    [MODULES],
  ],
  "eslint": [["**/*.js", "**/*.cjs", "**/*.mjs"], ["**/node_modules/", ".git/"]],
  "storybook": [["**/*.mdx", "**/*.stories.@(js|jsx|mjs|ts|tsx)"], [MODULES]],
  "tailwind": [["**/*.{html,js,jsx,ts,tsx}"], []],
  "typescript-eslint": [["**/tsconfig.json"], [MODULES]],
} satisfies Record<string, [string[], string[]]>;

const text = JSON.stringify;

/** The same script on compat and on tinyglobby. */
function both(body: string): Pick<Job, "ours" | "peers"> {
  const on = (name: string, from: string): Contestant => ({
    name,
    script: `import fs from "node:fs"; import { glob, globSync } from "${from}"; ${body}`,
  });
  return {
    ours: [on("compat", "@dirstream/dirstream/compat")],
    peers: [on("tinyglobby", "tinyglobby")],
  };
}

const globs = Object.entries(TOOLS).map(([tool, [patterns, ignore]]): Job => ({
  key: "tools",
  race: tool,
  title: `\`compat\` with ${tool}'s patterns in 130,000 entries, against tinyglobby`,
  on: "sources",
  ...both(`n = (await glob(${text(patterns)}, { cwd: root, ignore: ${text(ignore)} })).length;`),
}));

const calls: Job = {
  key: "calls",
  title: "400 `globSync` calls of one literal path each, against tinyglobby",
  on: "files-2k",
  ...both(
    `const paths = fs.readdirSync(root, { recursive: true }).filter((it) => it.endsWith(".js"));
    for (const path of paths.slice(0, 400)) {
      n += globSync(path, { cwd: root, ignore: ${text(TOOLS.vitest[1])} }).length;
    }`,
  ),
};

const matchers = (["jest", "vitest"] as const).map((tool): Job => {
  const patterns = text(TOOLS[tool][0]);
  const imports = 'import { globMatcher } from "@dirstream/dirstream/glob";';
  return {
    key: "pattern",
    race: tool,
    title: `\`matchesSync\` of 115,000 paths by ${tool}'s patterns, over picomatch`,
    on: "source-paths",
    ours: [judging("matchesSync", imports, `globMatcher(${patterns}).matchesSync`)],
    peers: [judging("picomatch", 'import picomatch from "picomatch";', `picomatch(${patterns})`)],
    isCost: true,
  };
});

export const TOOL_JOBS: readonly Job[] = [...globs, calls, ...matchers];

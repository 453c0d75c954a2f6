import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const packageNames = readdirSync(join(root, "packages"));
export const libraryNames = packageNames.filter((name) => name !== "cli");

export interface Manifest {
  readonly version: string;
  readonly exports: Record<string, unknown>;
  readonly dependencies?: Record<string, string>;
  readonly peerDependencies?: Record<string, string>;
}

export function readManifest(name: string, workspace = root): Manifest {
  return JSON.parse(readFileSync(join(workspace, "packages", name, "package.json"), "utf8"));
}

/** The entry files that users may import, without their extension. */
export function publicEntries(name: string): string[] {
  return Object.keys(readManifest(name).exports)
    .filter((path) => path !== "./internal")
    .map((path) => (path === "." ? "index" : path.slice(2)));
}

/** What installing the package brings directly. */
export function dependenciesOf(name: string): string[] {
  const { dependencies, peerDependencies } = readManifest(name);
  return Object.keys({ ...dependencies, ...peerDependencies });
}

/** The package and all of ours that it needs, sorted. */
export function withDependencies(name: string): string[] {
  const direct = packageNames.filter((other) => dependenciesOf(name).includes(`@midrad/${other}`));
  return [...new Set([name, ...direct.flatMap(withDependencies)])].sort();
}

/** Paths relative to `directory`, with forward slashes. */
export function filesIn(directory: string, pattern: RegExp): string[] {
  return readdirSync(directory, { recursive: true, encoding: "utf8" })
    .map((file) => file.replaceAll("\\", "/"))
    .filter((file) => pattern.test(file))
    .sort();
}

/** An empty directory outside the checkout, removed at exit. */
export function scratchDirectory(): string {
  const directory = mkdtempSync(join(tmpdir(), "midrad-"));
  process.on("exit", () => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

/** The first program on the path that has one of these names. */
export function findProgram(...names: string[]): string | undefined {
  const directories = (process.env.PATH ?? "").split(delimiter);
  return directories.flatMap((directory) => names.map((name) => join(directory, name))).find(existsSync);
}

/** Runs a program as a user's shell would, free of our own npm settings, and returns its output. */
export function exec(directory: string, command: string, ...args: string[]): string {
  const isOurs = (name: string): boolean =>
    /^(MIDRAD_SETUP|INIT_CWD|NODE_OPTIONS|npm_(package|lifecycle)_.*|npm_config_(loglevel|local_prefix))$/.test(
      name,
    );
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOurs(name)));
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd: directory,
    env,
    encoding: "utf8",
    timeout: 900_000,
  });
  if (status === 0) return stdout;
  throw new Error(
    `${command} ${args.join(" ")} failed in ${directory}:\n${error?.message ?? stdout + stderr}`,
  );
}

/** The contents of a page's fenced blocks in this language. */
export function codeBlocks(file: string, language: string): string[] {
  const blocks = readFileSync(join(root, file), "utf8").matchAll(/^```(\w*)\n([\s\S]*?)^```$/gm);
  return [...blocks].filter((block) => block[1] === language).map((block) => block[2]);
}

/** Every page of the manual, from the root. */
export function manualPages(): string[] {
  return [
    "README.md",
    "CONTRIBUTING.md",
    ...packageNames.map((name) => `packages/${name}/README.md`),
    ...["docs", "examples"].flatMap((folder) =>
      filesIn(join(root, folder), /\.md$/).map((file) => `${folder}/${file}`),
    ),
  ];
}

/** The `@example`s in a package's doc comments. */
export function commentExamples(name: string): string[] {
  const source = join(root, "packages", name, "src");
  return filesIn(source, /\.ts$/).flatMap((file) => {
    const text = readFileSync(join(source, file), "utf8").replace(/^ *\* ?/gm, "");
    return [...text.matchAll(/^@example.*\n+```ts\n([\s\S]*?)^```$/gm)].map((block) => block[1]);
  });
}

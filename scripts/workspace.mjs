// Running the workspace's tools, and installing and building on demand. Uses Node alone.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join, relative } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const packageNames = readdirSync(join(root, "packages")).filter((name) =>
  existsSync(join(root, "packages", name, "package.json")),
);

const toolsDirectory = join(root, ".tools");
export const environment = {
  ...process.env,
  PATH: [join(toolsDirectory, "node_modules/.bin"), join(root, "node_modules/.bin"), process.env.PATH].join(
    delimiter,
  ),
  TURBO_TELEMETRY_DISABLED: "1",
  TURBO_NO_UPDATE_NOTIFIER: "1",
  MIDRAD_SETUP: "1",
};

/** Runs a tool, and ends this process with the tool's status if it fails. */
export function run(command, args, options = {}) {
  // On Windows the tools are batch files, which only a shell can start.
  const shell = process.platform === "win32" && command !== process.execPath;
  const { status, error } = spawnSync(command, shell ? args.map((arg) => `"${arg}"`) : args, {
    cwd: root,
    env: environment,
    stdio: "inherit",
    shell,
    ...options,
  });
  if (error) console.error(`Could not run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** Set-up writes to standard error, so that standard output holds only results. */
const runAside = (command, args) => run(command, args, { stdio: ["ignore", 2, 2] });

export function filesBelow(directory) {
  if (!existsSync(directory)) return [];
  return readdirSync(directory, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesBelow(join(directory, entry.name)) : [join(directory, entry.name)],
  );
}

/** Runs `step` unless its outputs exist and its inputs are what they were last time. */
function whenStale(name, inputs, outputs, step) {
  const hash = createHash("sha256");
  for (const file of inputs.filter(existsSync).sort()) {
    hash.update(relative(root, file)).update(readFileSync(file));
  }
  const digest = hash.digest("hex");
  const stamp = join(toolsDirectory, `${name}.stamp`);
  if (outputs.every(existsSync) && existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  step();
  mkdirSync(toolsDirectory, { recursive: true });
  writeFileSync(stamp, digest);
}

function installedPnpm() {
  const manifest = join(toolsDirectory, "node_modules/pnpm/package.json");
  return existsSync(manifest) && `pnpm@${JSON.parse(readFileSync(manifest, "utf8")).version}`;
}

export function install() {
  const workspaces = [
    ".",
    "oracle",
    "bench",
    "site",
    "tooling",
    ...packageNames.map((name) => `packages/${name}`),
  ];
  const inputs = [
    "pnpm-lock.yaml",
    "pnpm-workspace.yaml",
    ...workspaces.map((path) => `${path}/package.json`),
  ];
  const turbo = join(root, "node_modules/turbo");
  whenStale(
    "install",
    inputs.map((path) => join(root, path)),
    [turbo],
    () => {
      console.error("Installing the development tools...");
      // `npm install` prunes what pnpm put there and leaves a tree that pnpm cannot repair.
      if (!existsSync(turbo)) rmSync(join(root, "node_modules"), { recursive: true, force: true });
      const { packageManager } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
      const quietly = ["--no-save", "--no-audit", "--no-fund", "--loglevel=error"];
      if (installedPnpm() !== packageManager)
        runAside("npm", ["install", "--prefix", toolsDirectory, ...quietly, packageManager]);
      runAside("pnpm", [
        "install",
        "--frozen-lockfile",
        "--config.confirmModulesPurge=false",
        "--loglevel=warn",
      ]);
    },
  );
}

export function build() {
  install();
  const directories = packageNames.map((name) => join(root, "packages", name));
  const inputs = directories
    .flatMap((directory) => [
      ...["src", "assembly"].flatMap((part) => filesBelow(join(directory, part))),
      ...["package.json", "tsconfig.json", "asconfig.json"].map((file) => join(directory, file)),
    ])
    .filter((file) => !/\.test\.ts$|[\\/]generated[\\/]/.test(relative(root, file)));
  whenStale(
    "build",
    [...inputs, join(root, "tsconfig.base.json"), ...filesBelow(join(root, "scripts"))],
    directories.map((directory) => join(directory, "dist")),
    () => runAside("turbo", ["run", "build", "--filter=./packages/*", "--output-logs=errors-only"]),
  );
}

// Every `npm run` script. Each one first installs and builds whatever it needs.
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { build, environment, filesBelow, install, packageNames, root, run } from "./workspace.mjs";

const [task, ...args] = process.argv.slice(2);
const callerDirectory = process.env.INIT_CWD ?? process.cwd();

function runTypeScript(...words) {
  build();
  run("tsx", [...words, ...args], { cwd: callerDirectory });
}
const runSource = (file) => runTypeScript("--conditions=midrad-source", join(root, file));
const runBuilt = (file, ...flags) => runTypeScript(join(root, file), ...flags);

/** Gathers the built packages into `lib`, which is what installing from git delivers. */
function assembleLibrary() {
  const library = join(root, "lib");
  rmSync(library, { recursive: true, force: true });
  for (const name of packageNames) {
    const dist = join(root, "packages", name, "dist");
    for (const folder of ["src", "assembly"]) {
      const sources = join(root, "packages", name, folder);
      const filter = (path) => !/(\.test\.ts|[\\/]testing)$/.test(path);
      if (existsSync(sources)) cpSync(sources, join(library, name, folder), { recursive: true, filter });
    }
    for (const file of filesBelow(dist)) {
      const target = join(library, name, relative(dist, file));
      const toLibrary = relative(dirname(target), library).replaceAll("\\", "/");
      const text = readFileSync(file, "utf8").replace(
        /(from |import\()["']@midrad\/(\w+)(?:\/(\w+))?["']/g,
        (_, keyword, sibling, entry = "index") => `${keyword}"${toLibrary}/${sibling}/${entry}.js"`,
      );
      mkdirSync(dirname(target), { recursive: true });
      // The sources lie beside dist in a package, and within its copy here.
      writeFileSync(target, file.endsWith(".map") ? text.replaceAll('"../src/', '"src/') : text);
    }
  }
}

const tasks = {
  build,
  async start() {
    build();
    process.chdir(callerDirectory);
    process.argv.splice(2, 1);
    await import(pathToFileURL(join(root, "packages/cli/dist/bin.js")).href);
  },
  test() {
    build();
    // A whole package brings its quick oracle with it.
    const hasOracle = (name) => existsSync(join(root, "oracle/src/checks", name));
    const names = args
      .flatMap((arg) => /^(?:\.[\\/])?packages[\\/](\w+)[\\/]?$/.exec(arg)?.[1] ?? [])
      .filter(hasOracle);
    if (names.length === 0) return run("vitest", ["run", ...args]);
    run("vitest", ["run", "oracle/src/quick.test.ts", ...args], {
      env: { ...environment, MIDRAD_PACKAGES: names.join() },
    });
  },
  lint() {
    install();
    run("biome", ["check", "--error-on-warnings", ...args]);
  },
  typecheck() {
    build();
    for (const project of ["tsconfig.json", "site/tsconfig.json"]) run("tsc", ["-p", project]);
  },
  bench() {
    build();
    run(process.execPath, [join(root, "scripts/build-package.mjs")], { cwd: join(root, "bench") });
    run(process.execPath, [join(root, "bench/dist/main.js"), ...args], { cwd: callerDirectory });
  },
  changeset() {
    install();
    run("changeset", args);
  },
  "release:version"() {
    install();
    run("changeset", ["version", ...args]);
    run("pnpm", ["install", "--lockfile-only", "--no-frozen-lockfile"]);
  },
  "release:publish"() {
    build();
    run("changeset", ["publish", ...args]);
  },
  site: () => runBuilt("site/src/main.ts", "--serve"),
  "site:build": () => runBuilt("site/src/main.ts"),
  "check:site"() {
    runBuilt("site/src/main.ts");
    run("vitest", ["run", "--root", "site", ...args]);
  },
  oracle: () => runSource("oracle/src/main.ts"),
  "oracle:mutate": () => runSource("tooling/src/mutate.ts"),
  "check:layers": () => runSource("tooling/src/layers.ts"),
  "check:api": () => runSource("tooling/src/api-report.ts"),
  "check:install": () => runSource("tooling/src/install/main.ts"),
  "check:runtimes": () => runSource("tooling/src/install/runtimes.ts"),
  prepare() {
    // Our own `pnpm install` triggers this script too.
    if (process.env.MIDRAD_SETUP || process.env.npm_config_user_agent?.startsWith("pnpm")) return;
    build();
    assembleLibrary();
  },
};

await tasks[task]();

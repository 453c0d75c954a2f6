// Compiles the package in the current directory.
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { rollup } from "rollup";
import { stripInternal } from "./build-types.mjs";
import { filesBelow, run } from "./workspace.mjs";

// The compiler leaves the output of deleted sources behind.
for (const folder of ["dist", ".types"]) rmSync(folder, { recursive: true, force: true });
run("tsc", ["-p", "tsconfig.json", "--sourceMap"], { cwd: process.cwd() });

/** Hands Rollup the compiler's source maps, so that its own lead back to the TypeScript. */
const compilerMaps = {
  name: "compiler-maps",
  load: (file) => ({
    code: readFileSync(file, "utf8").replace(/^\/\/# sourceMappingURL=.*/m, ""),
    map: readFileSync(`${file}.map`, "utf8"),
  }),
};
const isScript = (file) => /\.js(\.map)?$/.test(file);

// Node takes about a millisecond to load a module, so each entry's modules are joined. Rollup keeps `const`,
// which the engine needs to fold constants.
const { exports = {}, bin = {} } = JSON.parse(readFileSync("package.json", "utf8"));
const input = [...Object.values(exports).map((entry) => entry.default), ...Object.values(bin)];
if (input.length > 0) {
  const bundle = await rollup({
    input,
    plugins: [compilerMaps],
    external: (specifier) => /^(@|node:|[a-z][\w-]*(\/|$))/.test(specifier),
    treeshake: { moduleSideEffects: "no-external" },
    onwarn: (warning, warn) => warning.code === "CIRCULAR_DEPENDENCY" || warn(warning),
  });
  for (const file of filesBelow("dist")) if (isScript(file)) rmSync(file);
  await bundle.write({
    dir: "dist",
    hoistTransitiveImports: false,
    minifyInternalExports: false,
    sourcemap: true,
    // The sources are published beside the maps.
    sourcemapExcludeSources: true,
  });
}

// The whole declarations are kept for the report of the internal entry. Siblings compile against the sources.
cpSync("dist", ".types", { recursive: true, filter: (path) => !isScript(path) });
for (const file of filesBelow("dist")) {
  if (file.endsWith(".d.ts")) writeFileSync(file, stripInternal(readFileSync(file, "utf8"), file));
}

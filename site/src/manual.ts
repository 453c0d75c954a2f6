// The manual and the reference, by TypeDoc. Its links are relative, and its search index is a file of the site.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  Application,
  Comment,
  CommentTag,
  Converter,
  type DocumentReflection,
  JSX,
  type PageEvent,
  type ProjectReflection,
  Renderer,
  TSConfigReader,
} from "typedoc";
import { manualPages, packageNames, publicEntries, root } from "../../tooling/src/workspace.ts";
import { SECTIONS } from "./contents.ts";

const REFERENCE = "Reference";
/** Stands for the way up to the site's root, which TypeDoc does not add to the links in its toolbar. */
const SITE_ROOT = "site-root:";
const TOOLBAR = {
  Playground: "playground.html",
  Tutorial: "documents/Tutorial.html",
  Reference: "modules.html",
};

const pages = Object.entries(SECTIONS).flatMap(([section, listed]) =>
  listed.map(([path, title]) => ({ section, path, title: title ?? headingOf(path) })),
);
// The built declarations are what users get, without the members marked internal.
const entries = packageNames.flatMap((name) =>
  publicEntries(name).map((entry) => join(root, "packages", name, "dist", `${entry}.d.ts`)),
);

function headingOf(path: string): string {
  return /^# (.*)/.exec(readFileSync(join(root, path), "utf8"))?.[1] ?? path;
}

function checkContents(): void {
  const listed = ["README.md", ...pages.map(({ path }) => path)];
  const missing = manualPages().filter((path) => !listed.includes(path));
  if (missing.length > 0) throw new Error(`Add ${missing.join(", ")} to site/src/contents.ts.`);
}

/** TypeDoc names a page by its front matter, which would show as clutter wherever else the Markdown is read. */
function nameDocuments(app: Application): void {
  const waiting = [...pages];
  app.converter.on(Converter.EVENT_CREATE_DOCUMENT, (_, document: DocumentReflection) => {
    const page = waiting.shift();
    if (!page) return;
    document.name = page.title;
    document.frontmatter.group = page.section;
  });
}

function nameModules(project: ProjectReflection): void {
  for (const module of project.children ?? []) {
    module.name = `@midrad/${module.name.replace(/\/dist(\/index)?/, "")}`;
    module.comment ??= new Comment();
    module.comment.blockTags.push(new CommentTag("@group", [{ kind: "text", text: REFERENCE }]));
  }
}

function addLinks(app: Application): void {
  app.renderer.hooks.on("content.begin", ({ page }) => {
    const links = Object.entries(TOOLBAR).map(([label, href]) => JSX.createElement("a", { href }, label));
    return JSX.createElement(
      JSX.Fragment,
      null,
      page.url === "index.html" && JSX.createElement("p", { class: "front-door" }, ...links),
    );
  });
  app.renderer.on(Renderer.EVENT_END_PAGE, (page: PageEvent) => {
    page.contents = page.contents?.replaceAll(SITE_ROOT, "../".repeat(page.url.split("/").length - 1));
  });
}

export async function buildManual(directory: string): Promise<void> {
  checkContents();
  const app = await Application.bootstrap(
    {
      name: "midrad",
      tsconfig: join(root, "site/tsconfig.reference.json"),
      entryPoints: entries,
      readme: join(root, "README.md"),
      projectDocuments: pages.map(({ path }) => join(root, path)),
      sortEntryPoints: false,
      groupOrder: [...Object.keys(SECTIONS), REFERENCE, "Functions", "Classes", "*"],
      navigation: { includeGroups: true, includeFolders: false },
      navigationLinks: Object.fromEntries(
        Object.entries(TOOLBAR).map(([label, page]) => [label, SITE_ROOT + page]),
      ),
      headings: { readme: false, document: false },
      visibilityFilters: {},
      searchInComments: true,
      searchInDocuments: true,
      disableSources: true,
      includeHierarchySummary: false,
      excludeExternals: true,
      hideGenerator: true,
      skipErrorChecking: true,
      validation: { notExported: false },
      customCss: join(root, "site/manual.css"),
      favicon: join(root, "site/icon.svg"),
      logLevel: "Warn",
    },
    [new TSConfigReader()],
  );
  nameDocuments(app);
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => nameModules(project));
  addLinks(app);
  const project = await app.convert();
  if (project) {
    app.validate(project);
    await app.generateDocs(project, directory);
  }
  if (app.logger.hasErrors() || app.logger.hasWarnings()) throw new Error("Mend what TypeDoc reports above.");
}

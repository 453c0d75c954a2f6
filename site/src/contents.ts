// The site's menu. The text of every page is the repository's own Markdown.
import { join } from "node:path";
import { filesIn, root } from "../../tooling/src/workspace.ts";

/** A page's path from the root, and its name in the menu if that is not its heading. */
export type Page = readonly [path: string, title?: string];

const guide = (name: string, title: string): Page => [`packages/${name}/README.md`, title];

export const SECTIONS: Readonly<Record<string, readonly Page[]>> = {
  "Start here": [
    ["docs/tutorial.md", "Tutorial"],
    ["docs/guarantees.md"],
    ["docs/equivalents.md"],
    ["docs/glossary.md"],
    ["docs/runtimes.md"],
    ["docs/benchmarks.md"],
  ],
  Recipes: filesIn(join(root, "docs/recipes"), /\.md$/).map((file) => [`docs/recipes/${file}`]),
  Guides: [
    guide("expression", "Expressions"),
    guide("ball", "Balls"),
    guide("bigfloat", "Big floats"),
    guide("elementary", "Elementary functions"),
    guide("special", "Special functions"),
    guide("lambertw", "Lambert W"),
    guide("zeta", "Zeta functions"),
    guide("quadrature", "Integrals"),
    guide("linalg", "Matrices"),
    guide("eigen", "Eigenvalues and singular values"),
    guide("expsum", "Sums of exponentials"),
    guide("kit", "Shared types"),
    guide("cli", "Installing the command"),
    ["docs/cli.md"],
  ],
  "The project": [
    ["CONTRIBUTING.md"],
    ["docs/architecture.md"],
    ["docs/writing-functions.md"],
    ["docs/oracle.md"],
    ["docs/papers.md"],
    ["docs/releasing.md"],
  ],
};

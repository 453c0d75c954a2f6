# docs/releasing.md says what to set up. A part that is not set up is skipped, with a notice.
name: Release

on:
  push:
    branches: [main]
  workflow_dispatch:

concurrency: release

permissions: {}

jobs:
  ci:
    uses: ./.github/workflows/ci.yml
    permissions:
      contents: read

  settings:
    if: github.ref == 'refs/heads/main'
    runs-on: ubuntu-latest
    timeout-minutes: 5
    permissions:
      pages: read
    outputs:
      packages: ${{ steps.packages.outputs.ready }}
      site: ${{ steps.site.outputs.ready }}
    steps:
      - id: packages
        name: Look for a token
        env:
          HAS_TOKEN: ${{ secrets.NPM_TOKEN != '' }}
        run: |
          if [ "$HAS_TOKEN" = true ]; then
            echo ready=true >> "$GITHUB_OUTPUT"
          else
            echo "::notice::No package is published: there is no secret NPM_TOKEN. See docs/releasing.md."
          fi
      - id: site
        name: Look for Pages
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          if [ "$(gh api "repos/$GITHUB_REPOSITORY/pages" --jq .build_type)" = workflow ]; then
            echo ready=true >> "$GITHUB_OUTPUT"
          else
            echo "::notice::The site is not deployed: the source of Pages is not GitHub Actions. See docs/releasing.md."
          fi

  packages:
    needs: [ci, settings]
    if: needs.settings.outputs.packages == 'true'
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: write # the branch of new versions, tags and releases
      pull-requests: write
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # the changelogs name commits
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 20
          package-manager-cache: false
      - name: Install and build, before any token is in reach
        run: npm run build
      # v2 needs changesets 3, which needs Node 22.
      - uses: changesets/action@v1
        with:
          version: npm run release:version
          publish: npm run release:publish
          title: Release new versions
          commit: Release new versions
        env:
          GITHUB_TOKEN: ${{ github.token }}
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}

  build-site:
    needs: [ci, settings]
    if: needs.settings.outputs.site == 'true'
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 20
          package-manager-cache: false
      - run: npm run site:build
      - uses: actions/upload-pages-artifact@v4
        with:
          path: site/dist

  deploy-site:
    needs: build-site
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v4

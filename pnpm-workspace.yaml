packages: [packages/*, oracle, bench, site, tooling]
nodeLinker: hoisted
engineStrict: true
loglevel: info
ignoredBuiltDependencies: [esbuild]

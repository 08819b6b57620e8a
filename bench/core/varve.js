// The package as built. The benchmark has a package.json of its own, so it cannot import "varve" by name.

export * from "../../dist/esm/js/index.js";

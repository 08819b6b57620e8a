// The build bundles this file, so that `varve` has no bare import and works without a bundler.

/** @internal */
export { decompress } from "fzstd";

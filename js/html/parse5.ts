// parse5 is an ES module only, so the CommonJS build puts a copy of it in this file's place.

export { defaultTreeAdapter, parse } from "parse5";

export { Database } from "@hocuspocus/extension-database";
export { Server } from "@hocuspocus/server";

/** The address of one of this folder's packages. */
export const resolve = (name) => import.meta.resolve(name);

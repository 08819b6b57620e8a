/** Lets the parent process call these functions, and ends this one when the parent goes. */
export function answer(functions) {
  process.on("message", async ({ name, argument }) =>
    process.send({ result: await functions[name](argument) }),
  );
  process.on("disconnect", () => process.exit());
}

// Runs in the browser: a controlled textarea in a form, as a React app would bind it.

import { createElement, StrictMode, useEffect, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { bindTextarea } from "varve/textarea";

/** `nextState` is what `onChange` makes of a value. Gives the field, React's state, and a way to render again. */
export function mountReact(
  parent,
  doc,
  { nextState = (value) => value, isControlled = true, ...options } = {},
) {
  const app = { actions: 0 };
  function Form() {
    const field = useRef(null);
    const [state, setState] = useState("");
    useEffect(() => {
      const binding = (app.binding = bindTextarea(doc, field.current, options));
      return () => binding.destroy();
    }, []);
    Object.assign(app, { state, setState });
    const onChange = ({ target }) => setState(nextState(target.value));
    return createElement(
      "form",
      { action: () => void app.actions++ },
      createElement("textarea", { ref: field, onChange, ...(isControlled && { value: state }) }),
    );
  }
  const container = parent.appendChild(document.createElement("div"));
  const root = createRoot(container);
  app.render = () => flushSync(() => root.render(createElement(StrictMode, null, createElement(Form))));
  app.render();
  app.field = container.querySelector("textarea");
  return app;
}

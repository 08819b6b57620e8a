import { button, create } from "../panels/dom.js";

/** Tabs for one area, with the keys that people expect of them. The first is chosen at the start. */
export function createTabs(
  labels: string[],
  area: HTMLElement,
  onChoose: (index: number) => void,
): HTMLElement {
  const tabs = labels.map((label, index) =>
    button(label, () => choose(index), { id: `tab-${index}`, role: "tab" }),
  );
  const mark = (chosen: number) => {
    for (const [index, tab] of tabs.entries()) {
      const isChosen = index === chosen;
      tab.setAttribute("aria-controls", area.id);
      Object.assign(tab, { ariaSelected: String(isChosen), tabIndex: isChosen ? 0 : -1 });
      tab.setAttribute("part", isChosen ? "tab selected" : "tab");
    }
    area.setAttribute("aria-labelledby", tabs[chosen]!.id);
  };
  const choose = (index: number) => {
    mark(index);
    tabs[index]!.focus();
    onChoose(index);
  };
  const list = create("div", { role: "tablist" }, ...tabs);
  list.onkeydown = (event) => {
    const at = tabs.indexOf(event.target as HTMLButtonElement);
    const next = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (next === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    choose((next + tabs.length) % tabs.length);
  };
  area.role = "tabpanel";
  mark(0);
  return list;
}

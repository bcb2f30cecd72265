// The search box, and the way of a car or train through the yard.
import { amountText } from "./contents.js";
import { barsByLabel, cars, grouped, lanes, report } from "./data.js";
import { element, shortList } from "./dom.js";
import { moveCursor, showSpan, view } from "./view.js";
import { counted, durationText, spanText } from "./words.js";

/** @import { Bar, Stay } from "./data.js" */

/**
 * @param {string} prompt
 * @param {() => Iterable<string>} allNames
 * @param {(name: string | undefined) => (Node | string)[]} choose Gets the best match, and says what it found.
 * @returns {{ box: HTMLElement, input: HTMLInputElement, found: HTMLElement }}
 */
export function searchBox(prompt, allNames, choose) {
  const input = element("input", {
    type: "search",
    id: "search",
    list: "matches",
    placeholder: prompt,
    "aria-label": prompt,
    autocomplete: "off",
  });
  const suggestions = element("datalist", { id: "matches" });
  const found = element("div", { id: "found", role: "status" });
  /** @type {[string, string][] | undefined} */
  let names;
  input.addEventListener("input", () => {
    names ??= [...new Set(allNames())].map((name) => [name, name.toLowerCase()]);
    const typed = input.value.trim();
    const lower = typed.toLowerCase();
    const matches = typed ? names.filter(([, key]) => key.includes(lower)) : [];
    const best =
      matches.find(([name]) => name === typed) ??
      matches.find(([, key]) => key === lower) ??
      matches.find(([, key]) => key.startsWith(lower)) ??
      matches[0];
    suggestions.replaceChildren(
      ...matches.slice(0, matches.length > 1 ? 12 : 0).map(([name]) => element("option", { value: name })),
    );
    const said = choose(best?.[0]);
    found.replaceChildren(...(typed && !best ? [`Nothing is called “${typed}”.`] : said));
  });
  return { box: element("span", {}, input, suggestions), input, found };
}

/** @returns {string[]} */
export function namesInYard() {
  return [...cars.flatMap((car) => [car.id, car.inbound, car.outbound, car.kind]), ...barsByLabel.keys()].filter(
    Boolean,
  );
}

/**
 * @param {string} name
 * @param {Stay[]} stays
 * @returns {(Node | string)[]}
 */
function wayInWords(name, stays) {
  const car = cars.find((one) => one.id === name);
  if (car) {
    const own = stays.filter((stay) => stay.car.id === name);
    const ends = new Set(
      cars
        .filter((one) => one.id === name)
        .map((part) => (part.outbound ? `leaves with ${part.outbound}` : "no train takes it")),
    );
    const trains = [car.inbound && `from ${car.inbound}`, [...ends].join(", or ")];
    const facts = [`${report.kind_word.toLowerCase()} ${car.kind}`, ...trains].filter(Boolean).join(", ");
    return [
      element("b", {}, name),
      ` (${facts})`,
      shortList(own, 8, (stay) => `${stay.lane.name}: ${spanText(stay)} (${durationText(stay.until - stay.from)})`),
    ];
  }
  const total = [...new Set(stays.map((stay) => stay.car))].reduce((sum, one) => sum + one.count, 0);
  const bars = (barsByLabel.get(name) ?? []).filter((bar) => bar.look !== "changed").sort((a, b) => a.from - b.from);
  const steps = bars.map((bar) => `${bar.lane.name}: ${bar.detail}, ${spanText(bar)}`);
  for (const [lane, own] of bars.length > 0 ? [] : grouped(stays, (stay) => stay.lane))
    steps.push(`${lane.name}: ${amountText(own)}`);
  return [element("b", {}, name), ` (${counted(total, "car")})`, shortList(steps, 12, (step) => step)];
}

/**
 * @param {string | undefined} name A car, a train or a kind of car.
 * @returns {(Node | string)[]}
 */
export function lightUp(name) {
  const isCar = cars.some((car) => car.id === name);
  const isTrain = barsByLabel.has(name ?? "");
  const stays = lanes
    .flatMap((lane) =>
      lane.stays.filter(
        ({ car }) =>
          car.id === name || car.inbound === name || car.outbound === name || (!isCar && !isTrain && car.kind === name),
      ),
    )
    .sort((a, b) => a.from - b.from);
  /** @type {(Stay | Bar)[]} */
  const lit = [...stays, ...(barsByLabel.get(name ?? "") ?? [])].sort((a, b) => a.from - b.from);
  view.lit = grouped(lit, (span) => span.lane);
  view.onChange();
  if (name === undefined) return [];
  if (lit.length > 0) {
    const until = lit.reduce((last, span) => Math.max(last, span.until), lit[0].from);
    const margin = (until - lit[0].from) / 8 + 1800;
    showSpan(lit[0].from - margin, until + margin);
    moveCursor(lit[0].from);
  }
  return wayInWords(name, stays);
}

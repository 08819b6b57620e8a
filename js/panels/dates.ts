// Times and numbers, as a reader says them.

/** The last moment that a `Date` can hold. A peer's clock may claim a later one. */
const LAST_TIME = 8.64e15;

export class Formatters {
  readonly #locale: string | undefined;
  readonly #time: Intl.DateTimeFormat;
  readonly #day: Intl.DateTimeFormat;
  readonly #dayWithYear: Intl.DateTimeFormat;
  readonly #nearDay: Intl.RelativeTimeFormat;
  readonly number: (value: number) => string;

  /** `language` is a `lang` attribute, which may be empty or malformed. */
  constructor(language: string) {
    const locale = (this.#locale = localeFor(language));
    this.#time = new Intl.DateTimeFormat(locale, { timeStyle: "short" });
    this.#day = new Intl.DateTimeFormat(locale, { weekday: "long", day: "numeric", month: "long" });
    this.#dayWithYear = new Intl.DateTimeFormat(locale, { dateStyle: "long" });
    this.#nearDay = new Intl.RelativeTimeFormat(locale, { numeric: "auto" });
    this.number = new Intl.NumberFormat(locale).format;
  }

  time(time: number): string {
    return this.#time.format(Math.min(time, LAST_TIME));
  }

  /** "Today", "Yesterday", "Monday 2 March", or with the year if that is another. */
  day(time: number): string {
    const date = new Date(Math.min(time, LAST_TIME));
    const near = [0, -1].find((days) => startOfDay(days).toDateString() === date.toDateString());
    const format = date.getFullYear() === new Date().getFullYear() ? this.#day : this.#dayWithYear;
    const day = near === undefined ? format.format(date) : this.#nearDay.format(near, "day");
    return day.replace(/^./, (first) => first.toLocaleUpperCase(this.#locale));
  }
}

/** The local midnight that starts the day so many days from today. Not every day has 24 hours. */
export function startOfDay(days: number): Date {
  const now = new Date();
  return new Date(now.getFullYear(), now.getMonth(), now.getDate() + days);
}

/** The page's language, in the reader's own variant: a page in "en" has a 24-hour clock for a reader in "en-GB". */
function localeFor(language: string): string | undefined {
  try {
    const [tag] = Intl.getCanonicalLocales(language);
    return Intl.getCanonicalLocales(navigator.languages.find((own) => own.startsWith(`${tag}-`)) ?? tag)[0];
  } catch {
    return undefined;
  }
}

import type { Reading } from '../../core/units.ts';

const DAY_MS = 86_400_000;
const DATE = String.raw`(?<first>\d{4}|\d\d?)(?<mark>[-./])(?<middle>\d\d?)\k<mark>(?<last>\d{4}|\d\d?)`;
const ZONE = String.raw`(?: ?(?:Z|UTC|GMT|(?<sign>[+-])(?<zoneHours>\d\d):?(?<zoneMinutes>\d\d)?))?`;
const SECONDS = String.raw`(?<seconds>\d\d(?:\.\d+)?)`;
/** G-NetTrack, with which many cellular data sets were made, writes 2021.03.04_08.15.10. */
const DATE_AND_TIME = new RegExp(
  String.raw`^${DATE}(?:[T_]|,? +)(?<hours>\d\d?)[:.-](?<minutes>\d\d)(?:[:.-]${SECONDS})?(?: ?(?<half>[AP])M)?${ZONE}$`,
  'i',
);
const TIME_OF_DAY = new RegExp(String.raw`^(?<hours>\d+):(?<minutes>\d\d):${SECONDS}(?: ?(?<half>[AP])M)?$`, 'i');
const DATE_ALONE = new RegExp(`^${DATE}$`);

type Parts = Partial<Record<string, string>>;

export const isTimeOfDay = (cell: string): boolean => TIME_OF_DAY.test(cell);
export const isDateAlone = (cell: string): boolean => DATE_ALONE.test(cell);
export const isClockTime = (cell: string): boolean => isTimeOfDay(cell) || DATE_AND_TIME.test(cell);

function secondsIntoDay({ hours, minutes, seconds = '0', half }: Parts): number {
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  return 3600 * hour + 60 * Number(minutes) + Number(seconds);
}

/** Reads a column's dates and times of day in order, as milliseconds. A date without a zone is read alike everywhere. */
export class ClockTimes {
  private midnights = 0;
  private lastTimeOfDay = 0;
  private dayComesFirst: boolean | Reading | undefined = undefined;

  /** `allCells` is looked through once, and only if a date could have its day or its month first. */
  constructor(private readonly allCells: () => Iterable<string>) {}

  read(cell: string): Reading {
    const timeOfDay = TIME_OF_DAY.exec(cell)?.groups;
    if (timeOfDay) return { value: this.pastMidnight(1000 * secondsIntoDay(timeOfDay)) };
    const problem = `cannot read the time "${cell}"; write a number, 13:05:30 or 2024-06-01T13:05:30`;
    const parts: Parts | undefined = DATE_AND_TIME.exec(cell)?.groups;
    if (parts === undefined) return { problem };
    const { first = '', middle, last = '', mark, sign, zoneHours = '0', zoneMinutes = '0' } = parts;
    let date = [first, middle, last];
    if (first.length < 4) {
      if (last.length < 4) return { problem };
      const dayComesFirst = mark === '.' || (this.dayComesFirst ??= this.findOrder());
      if (typeof dayComesFirst === 'object') return dayComesFirst;
      date = dayComesFirst ? [last, middle, first] : [last, first, middle];
    }
    const [year, month, day] = date.map(Number);
    const [whole, fraction = ''] = (parts.seconds ?? '0').split('.');
    const seconds = secondsIntoDay({ ...parts, seconds: whole });
    const isOutOfRange = month < 1 || month > 12 || day < 1 || day > 31 || seconds > 86_400;
    if (isOutOfRange || Number(parts.minutes) > 59 || Number(whole) > 60) return { problem };
    const zone = (sign === '-' ? -60 : 60) * (60 * Number(zoneHours) + Number(zoneMinutes));
    // To the millisecond, as JavaScript's own dates.
    return { value: Date.UTC(year, month - 1, day) + 1000 * (seconds - zone) + Number(`${fraction}000`.slice(0, 3)) };
  }

  /** A time in the day's first hour that follows one in its last is on the next day. */
  private pastMidnight(time: number): number {
    const hour = DAY_MS / 24;
    if (time < hour && this.lastTimeOfDay >= DAY_MS - hour && this.lastTimeOfDay < DAY_MS) this.midnights++;
    this.lastTimeOfDay = time;
    return time + this.midnights * DAY_MS;
  }

  /** Within one day the order does not matter. */
  private findOrder(): boolean | Reading {
    const days = new Set<string>();
    for (const cell of this.allCells()) {
      const { first, mark, middle, last }: Parts = DATE_AND_TIME.exec(cell)?.groups ?? {};
      if (first === undefined || first.length === 4) continue;
      if (Number(first) > 12 || Number(middle) > 12) return Number(first) > 12;
      days.add([first, middle, last].join(mark));
    }
    const [day] = days;
    const fix = 'write the dates as 2024-06-01, or say how long each row holds with step';
    return days.size < 2 || { problem: `"${day}" could have its day or its month first; ${fix}` };
  }
}

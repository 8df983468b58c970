// The Q method of RFC 1143, under which no two parties can answer each other for ever.
import { DO, DONT, WILL, WONT } from "./codes.js";

/** Who performs an option: this end (WILL and WONT), or the peer (DO and DONT). */
export type Side = "local" | "remote";

type State = "no" | "yes" | "wantNo" | "wantNoThenYes" | "wantYes" | "wantYesThenNo";
type Event = "heardYes" | "heardNo" | "askYes" | "askNo";

/** RFC 1143 §7: the next state, and whether to say yes or no. A missing entry changes nothing. */
const STEPS: Record<Event, Partial<Record<State, [next: State, say?: boolean]>>> = {
  heardYes: {
    no: ["yes", true],
    wantNo: ["no"],
    wantNoThenYes: ["yes"],
    wantYes: ["yes"],
    wantYesThenNo: ["wantNo", false],
  },
  heardNo: {
    yes: ["no", false],
    wantNo: ["no"],
    wantNoThenYes: ["wantYes", true],
    wantYes: ["no"],
    wantYesThenNo: ["no"],
  },
  askYes: { no: ["wantYes", true], wantNo: ["wantNoThenYes"], wantYesThenNo: ["wantYes"] },
  askNo: { yes: ["wantNo", false], wantNoThenYes: ["wantNo"], wantYes: ["wantYesThenNo"] },
};

export interface NegotiatorEvents {
  send(verb: number, option: number): void;
  onChange(side: Side, option: number, isEnabled: boolean): void;
}

export class Negotiator {
  readonly #states = { local: new Map<number, State>(), remote: new Map<number, State>() };
  readonly #accepted: Record<Side, Set<number>>;
  readonly #events: NegotiatorEvents;

  constructor(accepted: Record<Side, readonly number[]>, events: NegotiatorEvents) {
    this.#accepted = { local: new Set(accepted.local), remote: new Set(accepted.remote) };
    this.#events = events;
  }

  isEnabled(side: Side, option: number): boolean {
    return this.#stateOf(side, option) === "yes";
  }

  isPending(side: Side, option: number): boolean {
    return this.#stateOf(side, option).startsWith("want");
  }

  /** The wish also decides how the peer's later requests are answered. */
  ask(side: Side, option: number, enable: boolean): void {
    this.#accepted[side][enable ? "add" : "delete"](option);
    this.#step(side, option, enable ? "askYes" : "askNo");
  }

  receive(verb: number, option: number): void {
    const side = verb === WILL || verb === WONT ? "remote" : "local";
    if (verb === WONT || verb === DONT) this.#step(side, option, "heardNo");
    else if (this.#stateOf(side, option) === "no" && !this.#accepted[side].has(option)) this.#say(side, option, false);
    else this.#step(side, option, "heardYes");
  }

  #stateOf(side: Side, option: number): State {
    return this.#states[side].get(option) ?? "no";
  }

  #step(side: Side, option: number, event: Event): void {
    const state = this.#stateOf(side, option);
    const [next, say] = STEPS[event][state] ?? [state];
    this.#states[side].set(option, next);
    if (say !== undefined) this.#say(side, option, say);
    if ((state === "yes") !== (next === "yes")) this.#events.onChange(side, option, next === "yes");
  }

  #say(side: Side, option: number, yes: boolean): void {
    this.#events.send(side === "local" ? (yes ? WILL : WONT) : yes ? DO : DONT, option);
  }
}

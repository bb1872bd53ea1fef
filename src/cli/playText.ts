import { placeOf } from "../engine/language/index.ts";
import { describePhaseAhead, describeStandstill, describeWay, explainNoAttack } from "../engine/narration/index.ts";
import { QUESTIONS, sessionName, startName } from "../engine/narration/index.ts";
import type { Ruling } from "../engine/attacks/index.ts";
import type { PlayQuestion, Run } from "../engine/report/index.ts";
import type { PlayInText } from "../engine/verify/index.ts";
import { endingLines, prose } from "./runText.ts";
import { indent, type Paint } from "./terminal.ts";

/** The commands that can be given next. */
export function offerLines({ run, sessions, starts }: PlayInText, paint: Paint): string[] {
  const moves = sessions.flatMap((state, session) => {
    const name = sessionName(run.sessions, session);
    const standstill = describeStandstill(run, session, state);
    if (state.kind === "finished") return [];
    if (state.kind === "queued" || standstill !== undefined) return [paint(`(${name} ${standstill})`, "dim")];
    const line = `${placeOf(state.range)}${state.phase === undefined ? "" : `. ${describePhaseAhead(state.phase)}`}`;
    const offer = (command: string, remark: string): string => `${paint(command)}  ${paint(`(${remark})`, "dim")}`;
    if (state.kind === "silent") {
      return state.ways.map((way, index) =>
        offer(`step ${name}: ${index + 1}`, `${describeWay(way, session)}, ${line}`),
      );
    }
    return [offer(state.kind === "input" ? `send ${name}: RECIPE` : `step ${name}`, line)];
  });
  const offers = [...moves, ...starts.map((start) => paint(`start ${startName(start, starts)}`))];
  return offers.length === 0 ? ["Nothing is left to do."] : ["Next:", ...indent(offers, 2)];
}

export function rulingLines(question: PlayQuestion, run: Run, ruling: Ruling, paint: Paint): string[] {
  const asked = paint(QUESTIONS[question], "bold");
  if (ruling.kind === "attack") {
    const query = "query" in ruling ? [paint(ruling.query)] : [];
    return [`${asked} ${paint("Yes.", "red")}`, ...indent([...query, ...endingLines(ruling.attack, paint)], 2)];
  }
  const answer = ruling.kind === "imitated" || ruling.kind === "unbroken" ? "No." : "There is no answer.";
  return [`${asked} ${answer}`, ...indent(prose(explainNoAttack(question, run, ruling), paint), 2)];
}

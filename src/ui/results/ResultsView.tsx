import type { ReactElement } from "react";
import type { Report } from "../../engine/report/index.ts";
import { Icon } from "../controls/Icon.tsx";
import { ProblemList } from "../editor/Problems.tsx";
import { showView } from "../workspace/workspace.ts";
import { AttackerCard } from "./AttackerChoice.tsx";
import { PrivacyOutline } from "./PrivacyOutline.tsx";
import { Queries } from "./Queries.tsx";
import { Roles } from "./Roles.tsx";
import { badNewsFirst, isPrivacy, propertiesWhere } from "./summary.ts";

export function ResultsView({ report }: { readonly report: Report }): ReactElement {
  const privacy = badNewsFirst(propertiesWhere(report, isPrivacy));
  const others = badNewsFirst(propertiesWhere(report, (property) => !isPrivacy(property)));
  const queries = others.length > 0 && <Queries queries={others} />;
  const queriesLead = others[0]?.property.attack !== undefined && privacy[0]?.property.attack === undefined;
  return (
    <div className="sheet">
      {report.diagnostics.some(({ severity }) => severity === "error") && <Obstacles report={report} />}
      {queriesLead && queries}
      {privacy.map(({ index, property }) => (
        <PrivacyOutline key={index} index={index} property={property} protocol={report.protocol} />
      ))}
      {!queriesLead && queries}
      {privacy.length > 0 && <AttackerCard />}
      {report.protocol && <Roles protocol={report.protocol} />}
    </div>
  );
}

/** What stands between the model and a verdict. */
export function Obstacles({ report: { diagnostics, protocol } }: { readonly report: Report }): ReactElement {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  return (
    <section className="card stack obstacles" aria-label="What to mend">
      <h2 className="title">{errors.length > 0 ? "The model needs mending first" : "There is nothing to verify"}</h2>
      <ProblemList diagnostics={errors.length > 0 ? errors : diagnostics} />
      {protocol?.honestRun && (
        <div>
          <button className="button" onClick={() => showView("honest")}>
            See the honest run <Icon name="right" />
          </button>
        </div>
      )}
    </section>
  );
}

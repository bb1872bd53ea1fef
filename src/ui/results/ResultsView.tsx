import type { ReactElement } from "react";
import type { Report } from "../../engine/report/index.ts";
import { Icon } from "../controls/Icon.tsx";
import { ProblemList } from "../editor/Problems.tsx";
import { showView } from "../workspace/workspace.ts";
import { PrivacyOutline } from "./PrivacyOutline.tsx";
import { Queries } from "./Queries.tsx";
import { Roles } from "./Roles.tsx";
import { isPrivacy, propertiesWhere } from "./summary.ts";

export function ResultsView({ report }: { readonly report: Report }): ReactElement {
  const queries = propertiesWhere(report, (property) => !isPrivacy(property));
  return (
    <div className="sheet">
      {report.diagnostics.some(({ severity }) => severity === "error") && <Obstacles report={report} />}
      {propertiesWhere(report, isPrivacy).map(({ index, property }) => (
        <PrivacyOutline key={index} index={index} property={property} protocol={report.protocol} />
      ))}
      {queries.length > 0 && <Queries queries={queries} />}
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

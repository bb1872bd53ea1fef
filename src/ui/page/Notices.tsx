import { useEffect, type ReactElement } from "react";
import { Icon } from "../controls/Icon.tsx";
import { dismiss, useNotices, type Notice } from "../workspace/notices.ts";

const CONFIRMATION_MS = 4000;

export function Notices(): ReactElement {
  const notices = useNotices();
  return (
    <aside className="notices" aria-label="Notices" aria-live="polite">
      {notices.map((notice) =>
        notice.kind === "confirmation" ? (
          <Confirmation key={notice.topic} notice={notice} />
        ) : (
          <Banner key={notice.topic} notice={notice} />
        ),
      )}
    </aside>
  );
}

function Confirmation({ notice }: { readonly notice: Notice }): ReactElement {
  useEffect(() => {
    const timer = setTimeout(() => dismiss(notice.topic), CONFIRMATION_MS);
    return () => clearTimeout(timer);
  }, [notice]);
  return (
    <p className="toast">
      <Icon name="tick" /> {notice.message}
    </p>
  );
}

function Banner({ notice: { topic, kind, message, action } }: { readonly notice: Notice }): ReactElement {
  const problem = kind === "problem";
  return (
    <div className={problem ? "banner inconclusive" : "banner"}>
      <Icon name={problem ? "warning" : "information"} />
      <p role={problem ? "alert" : undefined}>
        {message}{" "}
        {action && (
          <button className="link" onClick={action.run}>
            {action.label}
          </button>
        )}
      </p>
      <button className="button quiet small icon-only" aria-label="Dismiss" onClick={() => dismiss(topic)}>
        <Icon name="cross" />
      </button>
    </div>
  );
}

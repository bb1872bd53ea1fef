import { useEffect, useId, useLayoutEffect, useRef, useState, type ReactElement, type ReactNode } from "react";

interface PopoverProps {
  readonly label: ReactNode;
  /** The button's name, when its label is only an icon. */
  readonly name?: string;
  readonly className?: string;
  readonly children: (close: () => void) => ReactNode;
}

const MARGIN = 8;

/** A button that opens a panel beside itself. Escape, or a click elsewhere, closes it. */
export function Popover({ label, name, className = "button quiet", children }: PopoverProps): ReactElement {
  const id = useId();
  const button = useRef<HTMLButtonElement>(null);
  const panel = useRef<HTMLDivElement>(null);
  const [open, setOpen] = useState(false);

  useLayoutEffect(() => {
    const [anchor, element] = [button.current, panel.current];
    if (!open || !anchor || !element) return;
    // Only to lift it above the page. Safari 16 has no popovers, and relies on the z-index.
    element.showPopover?.();
    place(element, anchor.getBoundingClientRect());
    return () => {
      if (document.activeElement === document.body || element.contains(document.activeElement)) anchor.focus();
    };
  }, [open]);
  useEffect(() => {
    if (!open) return;
    const listening = new AbortController();
    const settings = { capture: true, signal: listening.signal };
    const closeIfElsewhere = ({ target }: Event): void => {
      if (![button.current, panel.current].some((own) => own?.contains(target as Node))) setOpen(false);
    };
    document.addEventListener("pointerdown", closeIfElsewhere, settings);
    document.addEventListener("focusin", closeIfElsewhere, settings);
    document.addEventListener("keydown", ({ key }) => key === "Escape" && setOpen(false), settings);
    return () => listening.abort();
  }, [open]);

  return (
    <>
      <button
        ref={button}
        className={className}
        aria-label={name}
        title={name}
        aria-expanded={open}
        aria-controls={open ? id : undefined}
        onClick={() => setOpen(!open)}
      >
        {label}
      </button>
      {open && (
        <div ref={panel} id={id} popover="manual" className="popover" tabIndex={-1}>
          {children(() => setOpen(false))}
        </div>
      )}
    </>
  );
}

/** Below the anchor if there is room, else above, and always inside the window. */
function place(panel: HTMLElement, anchor: DOMRect): void {
  const { width, height } = panel.getBoundingClientRect();
  const below = anchor.bottom + MARGIN / 2;
  const top = below + height + MARGIN <= innerHeight ? below : anchor.top - MARGIN / 2 - height;
  panel.style.top = `${Math.max(MARGIN, top)}px`;
  panel.style.left = `${Math.max(MARGIN, Math.min(anchor.left, innerWidth - width - MARGIN))}px`;
}

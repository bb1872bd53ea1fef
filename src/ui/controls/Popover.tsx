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
    if (open && button.current && panel.current) place(panel.current, button.current.getBoundingClientRect());
  }, [open]);
  useEffect(() => {
    if (!open) panel.current?.hidePopover();
  }, [open]);

  return (
    <>
      <button ref={button} className={className} popoverTarget={id} aria-label={name} title={name} aria-expanded={open}>
        {label}
      </button>
      <div
        ref={panel}
        id={id}
        popover="auto"
        className="popover"
        onToggle={(event) => event.target === event.currentTarget && setOpen(event.newState === "open")}
      >
        {open && children(() => setOpen(false))}
      </div>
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

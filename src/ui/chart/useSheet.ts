import { useLayoutEffect, useRef, useState, type RefObject } from "react";

/** The room that a scrolling element gives to a drawing. */
export interface Sheet {
  /** In the drawing's own pixels; 0 until it is measured. */
  readonly width: number;
  /** Drawings grow with the page's text, as on a projector, and never shrink below their own size. */
  readonly zoom: number;
}

const USUAL_ROOT_FONT_SIZE = 16;

export function useSheet(): [RefObject<HTMLDivElement | null>, Sheet] {
  const scroller = useRef<HTMLDivElement>(null);
  const [sheet, setSheet] = useState<Sheet>({ width: 0, zoom: 1 });
  useLayoutEffect(() => {
    const element = scroller.current;
    if (element === null) return;
    const measure = (): void => {
      const zoom = Math.max(1, parseFloat(getComputedStyle(document.documentElement).fontSize) / USUAL_ROOT_FONT_SIZE);
      const width = Math.floor((element.clientWidth - 1) / zoom);
      if (width > 0) setSheet((old) => (old.width === width && old.zoom === zoom ? old : { width, zoom }));
    };
    const resizing = new ResizeObserver(measure);
    const restyling = new MutationObserver(measure);
    resizing.observe(element);
    restyling.observe(document.documentElement, { attributes: true });
    return () => {
      resizing.disconnect();
      restyling.disconnect();
    };
  }, []);
  return [scroller, sheet];
}

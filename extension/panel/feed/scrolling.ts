import type { Attachment } from "svelte/attachments";

const NEAR_END_PX = 24;

/** Keeps a list at its end as it grows, unless the person has scrolled up to read. */
export const stickToEnd: Attachment<HTMLElement> = (list) => {
  let following = true;
  let top = 0;
  const observer = new ResizeObserver(() => {
    if (following) list.scrollTop = list.scrollHeight;
  });
  for (const element of [list, ...list.children]) observer.observe(element);
  list.onscroll = () => {
    const atEnd = list.scrollHeight - list.scrollTop - list.clientHeight < NEAR_END_PX;
    following = atEnd || (following && list.scrollTop >= top);
    top = list.scrollTop;
  };
  // An opened row must stay where it was clicked.
  list.onclick = ({ target }) => {
    if (!(target instanceof Element && target.closest("details:not([open]) > summary"))) return;
    following = false;
    requestAnimationFrame(() => (following = list.scrollHeight <= list.clientHeight));
  };
  return () => observer.disconnect();
};

/** Calls back when the element first scrolls into view. */
export function onceVisible(seen: () => void): Attachment {
  return (element) => {
    const observer = new IntersectionObserver((entries) => {
      if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
      observer.disconnect();
      seen();
    });
    observer.observe(element);
    return () => observer.disconnect();
  };
}

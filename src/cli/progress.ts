import { note } from "./terminal.js";

const EVERY_MS = 5000;

/** Gives the way to say what a long command is doing. It is shown every few seconds, so a quick command says nothing. */
export function progressNotes(): (doing: string) => void {
  let shownAt = Date.now();
  return (doing) => {
    if (Date.now() - shownAt < EVERY_MS) return;
    shownAt = Date.now();
    note(`${doing}…`);
  };
}

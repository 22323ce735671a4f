#!/usr/bin/env node
import { CommanderError } from "commander";
import { InputError } from "../core/values/problems.js";
import { cli } from "./commands.js";
import { EXIT, FileError, note } from "./terminal.js";

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await cli.parseAsync();
} catch (error) {
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.clean : EXIT.unusable;
  if (error instanceof FileError) note(error.message);
  else if (error instanceof InputError) note(`fsa-pay: ${error.message} ${error.remedy}`);
  else if (!(error instanceof CommanderError)) console.error(error);
}

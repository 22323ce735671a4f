import { TestEnvironment } from "jest-environment-node";

/** Tells clean-ups whether their test failed, which jest keeps from hooks. */
export default class extends TestEnvironment {
  handleTestEvent({ name }) {
    if (name === "test_start" || name === "test_fn_failure") this.global.hasTestFailed = name === "test_fn_failure";
  }
}

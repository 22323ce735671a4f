// Boots the built pane on Microsoft's unmodified office.js, with `ExcelHost` as the Excel behind it.
import { join } from "node:path";
import type { Browser } from "playwright-core";
import type { ExcelHost } from "./host.js";

const CDN = "https://appsforoffice.microsoft.com/lib/1/hosted/";
/** office.js obeys only a parent at one of Microsoft's addresses. The test answers for it, and nothing leaves the machine. */
const EXCEL_ON_THE_WEB = "https://excel.officeapps.live.com";
const LIBRARY = "node_modules/@microsoft/office-js/dist";
const SETS = { ExcelApi: 1.9, SharedRuntime: 1.1, DialogApi: 1.1, CustomFunctions: 1.7, DelayForCellEdit: 1.1 };
const MATRIX = JSON.stringify(
  Object.fromEntries(
    Object.entries(SETS).map(([name, version]) => [name.toLowerCase(), name === "ExcelApi" ? "1.15" : String(version)]),
  ),
);

/** Excel for Windows gives the page `window.external`. */
const windows = (url) => `{
  const safe = (array) => ({ toArray: () => array });
  const handlers = {};
  const told = { GetAppType: 1, GetSolutionRef: "fsa", GetAppVersionMajor: 16, GetAppVersionMinor: 1, GetAppUILocale: "en-US",
    GetAppDataLocale: "en-US", GetDocUrl: "${url}", GetAppCapabilities: 3, GetActivationMode: 0, GetControlIntegrationLevel: 0,
    GetSolutionToken: "", GetInitialDisplayMode: 0, GetSupportedMatrix: ${JSON.stringify(MATRIX)},
    GetSettings: { Read() {}, Write() {} } };
  const context = Object.fromEntries(Object.entries(told).map(([name, value]) => [name, () => value]));
  Object.defineProperty(window, "external", { value: {
    GetHostInfo: () => "Excel$Win32$16.01$en-US$$$$3",
    GetContext: () => context,
    RegisterEvent: (id, target, handler, done) => { handlers[id] = handler; done(safe([0])); },
    Execute: (id, params, done) =>
      id === 93 ? excelRequest(params[0][4], params[0][6]).then((json) => done(safe([0, 200, [], json]))) : done(safe([0])),
  } });
  window.excelMessages = (rows) => handlers[33]?.(33, safe(rows.map(safe)));
  window.excelRibbon = (action) => handlers[39](39, ["1", action, JSON.stringify({ source: { id: action } })]);
}`;

/** Excel on the web frames the page, and answers it by postMessage. */
const web = (url) => `<!doctype html><title>Excel</title>
<iframe src="${url}/taskpane.html" style="width: 350px; height: 700px; border: 0"
  name='${JSON.stringify({ hostInfo: "Excel|Web|16.00|en-US|session|||3", xdmInfo: `pane|add-in|${EXCEL_ON_THE_WEB}` })}'></iframe>
<script>
  const pane = frames[0], events = {};
  const answer = ({ _actionName, _conversationId, _correlationId }, _data, _responseType = 0) =>
    pane.postMessage(JSON.stringify({ _actionName, _conversationId, _correlationId, _data, _responseType, _messageType: 1, _errorCode: 0, _serializerVersion: 1 }), "*");
  addEventListener("message", async ({ data }) => {
    const request = JSON.parse(data), { _actionName: action, _data: sent } = request;
    if (action === "ContextActivationManager_getAppContextAsync")
      return answer(request, { _id: "fsa", _appName: 16, _appVersion: "16", _appUILocale: "en-US", _dataLocale: "en-US", _docUrl: "${url}",
        _clientMode: 0, _settings: {}, _reason: 0, _osfControlType: 0, _requirementMatrix: ${JSON.stringify(MATRIX)}, _initialDisplayMode: 0 });
    if (request._actionType === 1) {
      events[sent.eventDispId] = request;
      return answer(request, { Error: 0 });
    }
    if (sent?.DdaMethod?.DispatchId !== 93) return answer(request, { Error: 0 });
    const fields = sent.ArrayData;
    answer(request, { Error: 0, Data: [200, [], await excelRequest(fields[4], fields[6])] });
  });
  window.excelMessages = (rows) => events[33] && answer(events[33], { ArrayData: rows }, 1);
</script>`;

/** Opens the pane for one user of a workbook. The first user's page calculates its custom functions. */
export async function bootPane(browser: Browser, url: string, host: ExcelHost, platform: "Windows" | "web") {
  const context = await browser.newContext({
    viewport: { width: 370, height: 720 },
    permissions: ["local-network-access"],
  });
  const [page, faults, waiting] = [await context.newPage(), [], new Map()];
  page.setDefaultTimeout(Number(process.env.WAIT ?? 30_000));
  page.on("pageerror", (error) => faults.push(error));
  page.on(
    "console",
    (message) => message.type() === "error" && !/ERR_FAILED/.test(message.text()) && faults.push(message.text()),
  );
  await context.route(
    (address) => address.origin !== url,
    (route) => {
      const address = route.request().url();
      return address.startsWith(CDN)
        ? route.fulfill({ path: join(LIBRARY, new URL(address).pathname.split("/hosted/")[1]) })
        : route.abort();
    },
  );
  await context.exposeFunction("excelRequest", async (json, flags) => {
    const body = JSON.parse(json);
    if (!Object.values<any>(body.ObjectPaths).some(({ ObjectPathType }) => ObjectPathType === 2)) {
      const { Body, ErrorCode } = await host
        .execute(flags, body)
        .catch((error) => (faults.push(error), { ErrorCode: "GeneralException" }));
      return JSON.stringify(Body ?? { Error: { Code: ErrorCode, Message: ErrorCode } });
    }
    for (const { Name, ArgumentInfo } of body.Actions)
      if (Name === "SetInvocationArrayResults")
        for (const [id, succeeded, result] of ArgumentInfo.Arguments[0])
          waiting.get(id)(succeeded ? result : [[{ code: "#VALUE!" }]]);
    return '{"Results":[]}';
  });
  if (platform === "Windows") await page.addInitScript(windows(url));
  else
    await context.route(`${EXCEL_ON_THE_WEB}/`, (route) => route.fulfill({ contentType: "text/html", body: web(url) }));
  await page.goto(platform === "Windows" ? `${url}/taskpane.html` : `${EXCEL_ON_THE_WEB}/`, { waitUntil: "commit" });
  const frame = platform === "web" ? await (await page.waitForSelector("iframe")).contentFrame() : page.mainFrame();
  await frame
    .getByLabel("Demo user")
    .waitFor({ state: "attached", timeout: 20_000 })
    .catch((error) => Promise.reject(faults[0] ?? error));

  const send = (rows) =>
    page.evaluate((json) => void (window as any).excelMessages(JSON.parse(json)), JSON.stringify(rows)).catch(() => {});
  host.listeners.push((type, message) => void send([[65536, type, "Workbook", message]]));
  let called = 0;
  host.callFunctions ??= async (calls) => {
    const numbered = calls.map((call) => ({ ...call, number: ++called }));
    const answers = numbered.map(({ number }) => new Promise<unknown[][]>((answer) => waiting.set(number, answer)));
    await send(numbered.map(({ number, id, args }) => [1, 1000, "", JSON.stringify([number, id, args, null, 4])]));
    return Promise.all(answers);
  };
  return { page, frame, faults, close: () => context.close() };
}

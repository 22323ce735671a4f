/** Gives what to tell the user. Excel for Mac can ignore a download without any error (office-js 2700). */
export function saveFile(name: string, content: Blob): string {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(content), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  const onMac = typeof Office !== "undefined" && Office.context.platform === Office.PlatformType.Mac;
  return onMac
    ? `Excel for Mac may not save ${name}. If it is not in Downloads, get it from Excel on the web.`
    : `Look for ${name} in your downloads.`;
}

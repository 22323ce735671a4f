<?xml version="1.0" encoding="UTF-8"?>
<OfficeApp xmlns="http://schemas.microsoft.com/office/appforoffice/1.1"
           xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
           xmlns:bt="http://schemas.microsoft.com/office/officeappbasictypes/1.0"
           xsi:type="TaskPaneApp">
  <Id>7c1f5a52-3e0b-4d86-9a47-b2d6e8f10c39</Id>
  <Version>1.0.0.0</Version>
  <ProviderName>FSA Payments for Excel</ProviderName>
  <DefaultLocale>en-US</DefaultLocale>
  <DisplayName DefaultValue="FSA Payments"/>
  <Description DefaultValue="Calculate, review and confirm Farm Service Agency program payments. Not affiliated with USDA."/>
  <IconUrl DefaultValue="https://localhost:3000/assets/open-32.png"/>
  <HighResolutionIconUrl DefaultValue="https://localhost:3000/assets/open-64.png"/>
  <SupportUrl DefaultValue="https://localhost:3000/index.html"/>
  <AppDomains>
    <AppDomain>https://login.microsoftonline.com</AppDomain>
  </AppDomains>
  <Hosts>
    <Host Name="Workbook"/>
  </Hosts>
  <Requirements>
    <Sets>
      <Set Name="SharedRuntime" MinVersion="1.1"/>
      <Set Name="ExcelApi" MinVersion="1.10"/>
      <Set Name="DialogApi" MinVersion="1.1"/>
    </Sets>
  </Requirements>
  <DefaultSettings>
    <SourceLocation DefaultValue="https://localhost:3000/taskpane.html"/>
  </DefaultSettings>
  <Permissions>ReadWriteDocument</Permissions>
  <VersionOverrides xmlns="http://schemas.microsoft.com/office/taskpaneappversionoverrides" xsi:type="VersionOverridesV1_0">
    <Hosts>
      <Host xsi:type="Workbook">
        <Runtimes>
          <Runtime resid="Page.Url" lifetime="long"/>
        </Runtimes>
        <AllFormFactors>
          <ExtensionPoint xsi:type="CustomFunctions">
            <Script>
              <SourceLocation resid="Script.Url"/>
            </Script>
            <Page>
              <SourceLocation resid="Page.Url"/>
            </Page>
            <Metadata>
              <SourceLocation resid="Metadata.Url"/>
            </Metadata>
            <Namespace resid="Namespace"/>
          </ExtensionPoint>
        </AllFormFactors>
        <DesktopFormFactor>
          <FunctionFile resid="Page.Url"/>
          <ExtensionPoint xsi:type="PrimaryCommandSurface">
            <CustomTab id="FSA.Tab">
              <Group id="FSA.Payments">
                <Label resid="Group.Label"/>
                <Icon>
                  <bt:Image size="16" resid="open.Icon16"/>
                  <bt:Image size="32" resid="open.Icon32"/>
                  <bt:Image size="80" resid="open.Icon80"/>
                </Icon>
                <Control xsi:type="Button" id="FSA.Open">
                  <Label resid="open.Label"/>
                  <Supertip>
                    <Title resid="open.Title"/>
                    <Description resid="open.Tip"/>
                  </Supertip>
                  <Icon>
                    <bt:Image size="16" resid="open.Icon16"/>
                    <bt:Image size="32" resid="open.Icon32"/>
                    <bt:Image size="80" resid="open.Icon80"/>
                  </Icon>
                  <Action xsi:type="ShowTaskpane">
                    <SourceLocation resid="Page.Url"/>
                  </Action>
                </Control>
                <Control xsi:type="Button" id="FSA.Import">
                  <Label resid="import.Label"/>
                  <Supertip>
                    <Title resid="import.Title"/>
                    <Description resid="import.Tip"/>
                  </Supertip>
                  <Icon>
                    <bt:Image size="16" resid="import.Icon16"/>
                    <bt:Image size="32" resid="import.Icon32"/>
                    <bt:Image size="80" resid="import.Icon80"/>
                  </Icon>
                  <Action xsi:type="ExecuteFunction">
                    <FunctionName>showImport</FunctionName>
                  </Action>
                </Control>
                <Control xsi:type="Button" id="FSA.Review">
                  <Label resid="review.Label"/>
                  <Supertip>
                    <Title resid="review.Title"/>
                    <Description resid="review.Tip"/>
                  </Supertip>
                  <Icon>
                    <bt:Image size="16" resid="review.Icon16"/>
                    <bt:Image size="32" resid="review.Icon32"/>
                    <bt:Image size="80" resid="review.Icon80"/>
                  </Icon>
                  <Action xsi:type="ExecuteFunction">
                    <FunctionName>showReview</FunctionName>
                  </Action>
                </Control>
                <Control xsi:type="Button" id="FSA.Confirm">
                  <Label resid="confirm.Label"/>
                  <Supertip>
                    <Title resid="confirm.Title"/>
                    <Description resid="confirm.Tip"/>
                  </Supertip>
                  <Icon>
                    <bt:Image size="16" resid="confirm.Icon16"/>
                    <bt:Image size="32" resid="confirm.Icon32"/>
                    <bt:Image size="80" resid="confirm.Icon80"/>
                  </Icon>
                  <Action xsi:type="ExecuteFunction">
                    <FunctionName>showConfirm</FunctionName>
                  </Action>
                </Control>
                <Control xsi:type="Button" id="FSA.Worklist">
                  <Label resid="worklist.Label"/>
                  <Supertip>
                    <Title resid="worklist.Title"/>
                    <Description resid="worklist.Tip"/>
                  </Supertip>
                  <Icon>
                    <bt:Image size="16" resid="worklist.Icon16"/>
                    <bt:Image size="32" resid="worklist.Icon32"/>
                    <bt:Image size="80" resid="worklist.Icon80"/>
                  </Icon>
                  <Action xsi:type="ExecuteFunction">
                    <FunctionName>showWorklist</FunctionName>
                  </Action>
                </Control>
                <Control xsi:type="Button" id="FSA.Reports">
                  <Label resid="reports.Label"/>
                  <Supertip>
                    <Title resid="reports.Title"/>
                    <Description resid="reports.Tip"/>
                  </Supertip>
                  <Icon>
                    <bt:Image size="16" resid="reports.Icon16"/>
                    <bt:Image size="32" resid="reports.Icon32"/>
                    <bt:Image size="80" resid="reports.Icon80"/>
                  </Icon>
                  <Action xsi:type="ExecuteFunction">
                    <FunctionName>showReports</FunctionName>
                  </Action>
                </Control>
              </Group>
              <Label resid="Tab.Label"/>
            </CustomTab>
          </ExtensionPoint>
        </DesktopFormFactor>
      </Host>
    </Hosts>
    <Resources>
      <bt:Images>
        <bt:Image id="open.Icon16" DefaultValue="https://localhost:3000/assets/open-16.png"/>
        <bt:Image id="open.Icon32" DefaultValue="https://localhost:3000/assets/open-32.png"/>
        <bt:Image id="open.Icon80" DefaultValue="https://localhost:3000/assets/open-80.png"/>
        <bt:Image id="import.Icon16" DefaultValue="https://localhost:3000/assets/import-16.png"/>
        <bt:Image id="import.Icon32" DefaultValue="https://localhost:3000/assets/import-32.png"/>
        <bt:Image id="import.Icon80" DefaultValue="https://localhost:3000/assets/import-80.png"/>
        <bt:Image id="review.Icon16" DefaultValue="https://localhost:3000/assets/review-16.png"/>
        <bt:Image id="review.Icon32" DefaultValue="https://localhost:3000/assets/review-32.png"/>
        <bt:Image id="review.Icon80" DefaultValue="https://localhost:3000/assets/review-80.png"/>
        <bt:Image id="confirm.Icon16" DefaultValue="https://localhost:3000/assets/confirm-16.png"/>
        <bt:Image id="confirm.Icon32" DefaultValue="https://localhost:3000/assets/confirm-32.png"/>
        <bt:Image id="confirm.Icon80" DefaultValue="https://localhost:3000/assets/confirm-80.png"/>
        <bt:Image id="worklist.Icon16" DefaultValue="https://localhost:3000/assets/worklist-16.png"/>
        <bt:Image id="worklist.Icon32" DefaultValue="https://localhost:3000/assets/worklist-32.png"/>
        <bt:Image id="worklist.Icon80" DefaultValue="https://localhost:3000/assets/worklist-80.png"/>
        <bt:Image id="reports.Icon16" DefaultValue="https://localhost:3000/assets/reports-16.png"/>
        <bt:Image id="reports.Icon32" DefaultValue="https://localhost:3000/assets/reports-32.png"/>
        <bt:Image id="reports.Icon80" DefaultValue="https://localhost:3000/assets/reports-80.png"/>
      </bt:Images>
      <bt:Urls>
        <bt:Url id="Page.Url" DefaultValue="https://localhost:3000/taskpane.html"/>
        <bt:Url id="Script.Url" DefaultValue="https://localhost:3000/functions.js"/>
        <bt:Url id="Metadata.Url" DefaultValue="https://localhost:3000/functions.json"/>
      </bt:Urls>
      <bt:ShortStrings>
        <bt:String id="Namespace" DefaultValue="FSA"/>
        <bt:String id="Tab.Label" DefaultValue="FSA Payments"/>
        <bt:String id="Group.Label" DefaultValue="Payments"/>
        <bt:String id="open.Label" DefaultValue="Open"/>
        <bt:String id="open.Title" DefaultValue="Open FSA Payments"/>
        <bt:String id="import.Label" DefaultValue="Import"/>
        <bt:String id="import.Title" DefaultValue="Import a file"/>
        <bt:String id="review.Label" DefaultValue="Review"/>
        <bt:String id="review.Title" DefaultValue="Review a payment"/>
        <bt:String id="confirm.Label" DefaultValue="Confirm"/>
        <bt:String id="confirm.Title" DefaultValue="Confirm payments"/>
        <bt:String id="worklist.Label" DefaultValue="Worklist"/>
        <bt:String id="worklist.Title" DefaultValue="Open the worklist"/>
        <bt:String id="reports.Label" DefaultValue="Reports"/>
        <bt:String id="reports.Title" DefaultValue="Run a report"/>
      </bt:ShortStrings>
      <bt:LongStrings>
        <bt:String id="open.Tip" DefaultValue="Show the pane."/>
        <bt:String id="import.Tip" DefaultValue="Bring in a report, CSV file or workbook, or insert a template."/>
        <bt:String id="review.Tip" DefaultValue="See each step of the selected result, with its inputs and rule."/>
        <bt:String id="confirm.Tip" DefaultValue="Check this sheet's totals and send them as one batch."/>
        <bt:String id="worklist.Tip" DefaultValue="See payments that wait for action."/>
        <bt:String id="reports.Tip" DefaultValue="Put a payment report on a new sheet."/>
      </bt:LongStrings>
    </Resources>
  </VersionOverrides>
</OfficeApp>

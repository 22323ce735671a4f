// Fluent reads this as it loads; an empty address keeps it from fetching fonts.
Object.assign(globalThis, { FabricConfig: { fontBaseUrl: "" } });

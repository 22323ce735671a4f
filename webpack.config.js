import { resolve } from "node:path";
import CopyPlugin from "copy-webpack-plugin";
import { EsbuildPlugin } from "esbuild-loader";
import HtmlPlugin from "html-webpack-plugin";
import CssPlugin from "mini-css-extract-plugin";
import { tsImport } from "tsx/esm/api";
import webpack from "webpack";
import { helpPages } from "./scripts/help-pages.js";

const root = import.meta.dirname;
const target = "es2022";

/** Emits what Excel reads to list the custom functions, and the manual. */
const generatedFiles = {
  apply(compiler) {
    const { Compilation, sources } = compiler.webpack;
    compiler.hooks.thisCompilation.tap("functions.json", (compilation) => {
      const step = { name: "functions.json", stage: Compilation.PROCESS_ASSETS_STAGE_ADDITIONAL };
      compilation.hooks.processAssets.tapPromise(step, async () => {
        const { WORKBOOK_FUNCTIONS: FUNCTIONS } = await tsImport(
          "./src/addin/sheets/sheet-functions.ts",
          import.meta.url,
        );
        const { functionMetadata } = await tsImport("./src/addin/excel/metadata.ts", import.meta.url);
        compilation.emitAsset("functions.json", new sources.RawSource(JSON.stringify(functionMetadata(FUNCTIONS))));
        for (const [path, content] of helpPages(root))
          compilation.emitAsset(`help/${path}`, new sources.RawSource(content));
        // The manifest must name a script, although a shared runtime takes its code from the page.
        compilation.emitAsset("functions.js", new sources.RawSource("/*! See taskpane.html. */"));
      });
    });
  },
};

/** Concatenating modules makes the pane smaller, but would redo all of Univer on every rebuild. */
const univerApart = {
  apply: (compiler) =>
    compiler.hooks.compilation.tap("Univer", ({ hooks }) =>
      hooks.succeedModule.tap("Univer", ({ resource, buildInfo }) => {
        if (resource?.includes("@univerjs")) buildInfo.moduleConcatenationBailout = "Univer";
      }),
    ),
};

export default {
  mode: "production",
  context: root,
  target: ["web", target],
  entry: {
    taskpane: "./src/addin/excel/main.ts",
    workbench: "./src/workbench/main.ts",
    producer: "./src/addin/producer/main.tsx",
    "sign-in-dialog": "./src/addin/sign-in-dialog.ts",
    "signed-in": "./src/addin/sign-in-return.ts",
  },
  output: {
    path: resolve(root, process.env.FSA_PAY_WEB_DIR ?? "dist/web"),
    filename: "[name].[contenthash:8].js",
    publicPath: "auto",
    clean: true,
  },
  devtool: false,
  cache: {
    type: "filesystem",
    cacheDirectory: resolve(root, ".cache/webpack"),
    buildDependencies: { config: [import.meta.filename] },
  },
  resolve: { extensionAlias: { ".js": [".ts", ".tsx", ".js"] } },
  module: {
    rules: [
      { test: /\.tsx?$/, loader: "esbuild-loader", options: { target, jsx: "automatic" } },
      { test: /\.css$/, use: [CssPlugin.loader, { loader: "css-loader", options: { url: false } }] },
    ],
  },
  optimization: {
    minimizer: [new EsbuildPlugin({ target, css: true })],
    splitChunks: {
      cacheGroups: { univer: { test: /[\\/]@univerjs[\\/]/, name: "univer", chunks: "initial" } },
    },
  },
  plugins: [
    new CssPlugin({ filename: "[name].[contenthash:8].css" }),
    new HtmlPlugin({ filename: "taskpane.html", template: "src/addin/excel/taskpane.html", chunks: ["taskpane"] }),
    new HtmlPlugin({ filename: "index.html", template: "src/workbench/index.html", chunks: ["workbench"] }),
    new HtmlPlugin({ filename: "producer.html", template: "src/addin/producer/producer.html", chunks: ["producer"] }),
    ...["sign-in-dialog", "signed-in"].map(
      (name) =>
        new HtmlPlugin({
          filename: `${name}.html`,
          template: "src/addin/sign-in.ejs",
          chunks: [name],
          inOffice: name === "sign-in-dialog",
        }),
    ),
    new CopyPlugin({ patterns: [{ from: "assets/*.png" }] }),
    generatedFiles,
    univerApart,
    // A feature imports its server half lazily, and no browser ever asks for it.
    new webpack.IgnorePlugin({ resourceRegExp: /^\.\/server\//, contextRegExp: /features/ }),
  ],
  // A test holds the pane to its size; the workbench is large by nature.
  performance: false,
  stats: "minimal",
};

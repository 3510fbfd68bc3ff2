import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    // Field entry must run on iOS 14.5, which knows no later syntax.
    languageOptions: { ecmaVersion: 2021, globals: globals.browser },
    rules: {
      eqeqeq: ["error", "smart"],
      "no-unused-vars": ["error", { ignoreRestSiblings: true }],
      "no-var": "error",
      "prefer-const": "error",
    },
  },
  { files: ["static/maps/*.js"], languageOptions: { ecmaVersion: 2022, globals: { L: "readonly" } } },
  { files: ["static/entry/worker.js"], languageOptions: { globals: globals.serviceworker } },
];

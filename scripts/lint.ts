// dlf's own lint rules, which `deno lint` loads.

const plugin: Deno.lint.Plugin = {
  name: "dlf",
  rules: {
    "plain-statements": {
      create(context) {
        if (!/(^|[\\/])(src|scripts)[\\/]/.test(context.filename)) return {};
        return {
          SequenceExpression(node) {
            if (node.parent.type === "ForStatement") return;
            context.report({ node, message: "Write a comma expression as statements." });
          },
          ExpressionStatement(node) {
            if (node.expression.type !== "LogicalExpression") return;
            context.report({ node, message: "Write a condition as an `if` statement." });
          },
        };
      },
    },
  },
};

export default plugin;

/** The files that hold orders. Each function that one exports is an order: it takes its input and an `OrderContext`. */
export const ORDERS = {
  folders: () => import("./folders.ts"),
  previews: () => import("./previews.ts"),
  tasks: () => import("./tasks.ts"),
  walks: () => import("./walks.ts"),
  archives: () => import("./archives.ts"),
  search: () => import("./search.ts"),
};

/** The orders of each family. */
export type Orders = { [Family in keyof typeof ORDERS]: Awaited<ReturnType<typeof ORDERS[Family]>> };

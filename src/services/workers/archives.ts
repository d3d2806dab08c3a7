// Orders of the family `archives`.

export {};

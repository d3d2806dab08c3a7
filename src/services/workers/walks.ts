// Orders of the family `walks`.

export {};

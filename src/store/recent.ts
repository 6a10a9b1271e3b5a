/** A cache that keeps what was used lately, within a budget. It ages by halves, which needs no list. */
export class Recent<Key, Item> {
  private young = new Map<Key, Item>();
  private old = new Map<Key, Item>();
  private spent = 0;

  constructor(
    private readonly budget: number,
    private readonly costOf: (item: Item) => number = () => 1,
  ) {}

  get(key: Key): Item | undefined {
    const item = this.young.get(key);
    if (item !== undefined) return item;
    const aged = this.old.get(key);
    if (aged !== undefined) this.set(key, aged);
    return aged;
  }

  set(key: Key, item: Item): void {
    this.young.set(key, item);
    this.spent += this.costOf(item);
    if (this.spent * 2 < this.budget) return;
    this.old = this.young;
    this.young = new Map();
    this.spent = 0;
  }

  clear(): void {
    this.young.clear();
    this.old.clear();
    this.spent = 0;
  }
}

/** An argument whose state cannot be seen from outside. */
export class Id {
  #id: number

  constructor(id: number) {
    this.#id = id
  }

  get id() {
    return this.#id
  }
}

/** An argument that shows its fields, but may have more state than those. */
export class Filter {
  q = 'a'
}

// Argument checks. Each error names the argument and says what was expected.

export function describe(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`;
  if (typeof value === 'object' && value !== null)
    return isArrayLike(value) ? `an array of ${value.length}` : 'an object';
  return typeof value === 'function' ? 'a function' : String(value);
}

export function isArrayLike(value: unknown): value is ArrayLike<number> {
  return typeof value === 'object' && value !== null && typeof (value as ArrayLike<number>).length === 'number';
}

export function checkObject<T>(name: string, value: T): T {
  if (typeof value !== 'object' || value === null)
    throw new TypeError(`${name} must be an object, not ${describe(value)}`);
  return value;
}

export function checkFinite(name: string, value: number): number {
  if (!Number.isFinite(value)) throw new TypeError(`${name} must be a finite number, not ${describe(value)}`);
  return value;
}

export function checkRange(name: string, value: number, min: number, max: number): number {
  if (typeof value === 'number' && value >= min && value <= max) return value;
  throw new RangeError(`${name} must be a number from ${min} to ${max}, not ${describe(value)}`);
}

export function checkInteger(name: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new RangeError(`${name} must be a whole number from ${min} to ${max}, not ${describe(value)}`);
}

export function checkBoolean(name: string, value: boolean): boolean {
  if (typeof value !== 'boolean') throw new TypeError(`${name} must be true or false, not ${describe(value)}`);
  return value;
}

export function checkArray<T extends ArrayLike<unknown>>(name: string, value: T, length?: number): T {
  if (!isArrayLike(value)) throw new TypeError(`${name} must be an array, not ${describe(value)}`);
  if (length !== undefined && value.length !== length)
    throw new RangeError(`${name} must have ${length} values, not ${value.length}`);
  return value;
}

/** An array of `length` finite numbers. */
export function checkVector<T extends ArrayLike<number>>(name: string, value: T, length: number): T {
  checkArray(name, value, length);
  for (let i = 0; i < length; i++) if (!Number.isFinite(value[i])) checkFinite(`${name}[${i}]`, value[i]);
  return value;
}

/** Looks a name up in a table of the allowed ones. */
export function checkChoice<Key extends string, Value>(
  name: string,
  value: Key,
  choices: Readonly<Record<Key, Value>>,
): Value {
  if (typeof value === 'string' && Object.hasOwn(choices, value)) return choices[value];
  throw new RangeError(
    `${name} must be one of ${Object.keys(choices).map(describe).join(', ')}, not ${describe(value)}`,
  );
}

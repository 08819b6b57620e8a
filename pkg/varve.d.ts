/* tslint:disable */
/* eslint-disable */
interface Host {
    createError(code: string, message: string): Error;
    throwPanic(message: string): never;
    throwOutOfMemory(neededBytes: number): never;
}


export class CoreDocument {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    abortTransaction(): void;
    addSpan(start: number, end: number, entries: string[], expand: string, now: number): string;
    /**
     * `formats` and `entries` are as for `arguments::formats`. The first `mark_count` are marks, and the rest records.
     */
    apply(numbers: Uint32Array | number[], text: string, formats: Uint32Array | number[], entries: string[], mark_count: number, knows_blocks: boolean, grouping: number, now: number): void;
    author(): string;
    beginSuggestion(): void;
    beginTransaction(): void;
    blame(): Array<any>;
    canRedo(): boolean;
    canUndo(): boolean;
    changeFor(other: CoreDocument): Uint8Array | undefined;
    compare(from: number, to: number): Array<any>;
    contains(bytes: Uint8Array | number[], forgetting: boolean): boolean;
    /**
     * An empty document whose replica follows from `content`, a text that stands for what it will hold.
     */
    static createFor(content: string, options: any): CoreDocument;
    static create(initial: string, replica: bigint, options: any): CoreDocument;
    cursorFor(id: string, side: string): string;
    cursorIndex(cursor: string): number;
    cursor(offset: number, side: string): string;
    /**
     * Returns the names of the rivals that were rejected.
     */
    decide(names: string[], is_accepted: boolean, now: number): Array<any>;
    deltaAt(serial: number): Array<any>;
    delta(start: number, end: number): Array<any>;
    diff(from: number, to: number): number;
    emptyOutbox(): number;
    /**
     * Returns the suggestion's name. `details` are as for `arguments::attributes`, and `random` names a new one.
     */
    endSuggestion(name: string | null | undefined, random: bigint, details: string[], is_interactive: boolean, grouping: number, now: number): string;
    endTransaction(grouping: number, now: number): void;
    endUndoGroup(): void;
    findDeleted(): Array<any>;
    firstSince(time: number): number;
    forget(serials: Float64Array | number[], before: number, now: number): void;
    fork(replica: bigint, author: string, at?: number | null): CoreDocument;
    hasSuggestions(): boolean;
    hasUncommitted(): boolean;
    haveSpansChanged(older: number, newer: number): boolean;
    isCursorDeleted(cursor: string): boolean;
    landmarks(): Array<any>;
    length(): number;
    linesAt(serial: number): string;
    lines(start: number, end: number): string;
    loadUndo(bytes: Uint8Array | number[]): void;
    static load(bytes: Uint8Array | number[], replica: bigint, options: any): CoreDocument;
    mark(start: number, end: number, key: string, value: string, expand: string | null | undefined, now: number): void;
    marks(start: number, end: number): Array<any>;
    maxLength(): number;
    merge(other: CoreDocument, author: string | null | undefined, adopt: boolean, undo: boolean, time: number): number;
    /**
     * As JSON, unless the last call gave the same ones. A server asks at every key, and they may be 64 KiB.
     */
    newProperties(): string | undefined;
    observe(events: boolean, local_changes: boolean, remote_changes: boolean): void;
    /**
     * The patch from `serial` to the present, or null if the window does not reach back to it.
     */
    patchSince(serial: number): number;
    period(): number;
    pin(serial: number, label: string): void;
    /**
     * As JSON.
     */
    propertiesAt(serial: number): string;
    rebase(numbers: Uint32Array | number[], text: string, base: number, side: string): number;
    /**
     * `offline` is when the first and the last of its edits were made.
     */
    receive(bytes: Uint8Array | number[], author: string | null | undefined, wait: boolean, strict: boolean, landmark: boolean, access: number, offline: Float64Array | number[] | null | undefined, time: number): void;
    recentChanges(): Array<any>;
    redo(now: number): boolean;
    removeSpan(id: string, now: number): void;
    restorable(serial: number): CoreVersion;
    /**
     * `bounds` are the start and the end of each passage. Without any, all of the version is restored, and without
     * the last end that passage runs to the version's.
     */
    restore(version: CoreVersion, bounds: Uint32Array | number[], replaces: boolean, now: number): void;
    revertStep(step: number, now: number): void;
    revert(serial: number, now: number): void;
    saveUndo(): Uint8Array;
    save(history: boolean, undo: boolean, window: boolean, format: number): Uint8Array;
    serial(): number;
    setAuthor(name: string): void;
    setMaxLength(max_length: number): void;
    setProperties(entries: string[], grouping: number, now: number): void;
    sign(id: string, now: number): void;
    slice(start: number, end: number): string;
    spanAttributes(id: string): any;
    spanAuthor(id: string): string;
    span(id: string): any;
    spans(start: number, end: number): string[];
    /**
     * `splice` for one unit, or none if it is negative. It takes and gives only numbers, which engines call
     * fastest. False if it was refused, and then `splice` says why.
     */
    spliceUnit(start: number, end: number, unit: number, grouping: number, now: number): boolean;
    splice(start: number, end: number, text: string, grouping: number, now: number): void;
    stacks(): Array<any>;
    suggestions(start: number, end: number): Array<any>;
    /**
     * The patch that put the deleted text back at the last `endSuggestion`. It is given once.
     */
    takeStruck(): number;
    textAt(serial: number): string;
    text(): string;
    thin(max_units: number): void;
    undo(now: number): boolean;
    unpin(serial: number): void;
    updateSpan(id: string, entries: string[], removed: string[], now: number): void;
    valueBytes(largest: boolean): number;
    versionAt(time: number): number | undefined;
    versionIds(): Array<any>;
    versions(): Array<any>;
    waitingChanges(): number;
}

export class CoreHistory {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    compare(from: number, to: number): Array<any>;
    static create(initial: string, options: any): CoreHistory;
    dehydrate(): Uint8Array;
    diff(from: number, to: number): number;
    findDeleted(): Array<any>;
    firstSince(time: number): number;
    forget(serials: Float64Array | number[], before: number): void;
    landmarks(): Array<any>;
    period(): number;
    pin(serial: number, label: string): void;
    push(numbers: Uint32Array | number[], text: string, now: number): number;
    static rehydrate(bytes: Uint8Array | number[], options: any): CoreHistory;
    serial(): number;
    stacks(): Array<any>;
    textAt(serial: number): string;
    text(): string;
    thin(max_units: number): void;
    unpin(serial: number): void;
    versionAt(time: number): number | undefined;
    versions(): Array<any>;
}

/**
 * A version on its way from one document to `restore` on the same or another.
 */
export class CoreVersion {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
}

export function attachHost(host: Host): void;

export function bytesInUse(): number;

export function combineChanges(changes: Uint8Array[]): Uint8Array;

export function composePatches(numbers: Uint32Array | number[], text: string, next_numbers: Uint32Array | number[], next_text: string): number;

/**
 * How many of the first changes can be combined without losing a passage.
 */
export function countCombinable(changes: Uint8Array[]): number;

export function countOperations(change: Uint8Array | number[]): number;

export function diffLines(old: string, old_labels: Uint32Array | number[], _new: string, new_labels: Uint32Array | number[]): number;

export function diffTexts(old: string, _new: string): number;

/**
 * `paths` is a JSON array with each line's path before an edit, and then after it. So is the result.
 */
export function identifyContainers(paths: string, count: number): string;

export function invertPatch(numbers: Uint32Array | number[], text: string, old: string): number;

/**
 * Passing `bytes_in_use` is a full memory. `line_values` bounds the JSON of one reading of lines.
 */
export function limitWork(bytes_in_use: number, line_values: number): void;

export function transformPatch(numbers: Uint32Array | number[], text: string, over_numbers: Uint32Array | number[], over_text: string, side: string): number;

export function unpackedBytes(save: Uint8Array | number[]): Uint32Array;

export type Core = Omit<typeof import("./varve.js"), "createGlue">;
export function createGlue(): Core & { __wbg_set_wasm(exports: object): void; forgetViews(): void };

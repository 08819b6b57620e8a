/* tslint:disable */
/* eslint-disable */

export class CoreDocument {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    abortTransaction(): void;
    addSpan(start: number, end: number, entries: string[], expand: string, now: number): string;
    /**
     * `formats` has four numbers for each: start, end, 1 if it is complete, and how many of `entries` it takes.
     */
    applyFormatted(shape: Uint32Array | number[], text: string, formats: Uint32Array | number[], entries: string[], now: number): void;
    applyLate(shape: Uint32Array | number[], text: string, base: number, side: string, now: number): string;
    apply(shape: Uint32Array | number[], text: string, now: number): void;
    author(): string;
    /**
     * The length, the greatest length, 1 if the text may hold pairs, and the depth. Empty if edits cannot queue.
     */
    backlogTerms(): Uint32Array;
    beginTransaction(): void;
    blame(): string;
    canRedo(): boolean;
    canUndo(): boolean;
    changeFor(other: CoreDocument): Uint8Array | undefined;
    contains(bytes: Uint8Array | number[]): boolean;
    static create(initial: string, replica: bigint, options: CoreOptions): CoreDocument;
    cursorIndex(cursor: string): number;
    cursor(offset: number, side: string): string;
    deltaAt(serial: number): string;
    delta(start: number, end: number): string;
    diff(from: number, to: number): string;
    endTransaction(group: boolean, now: number): void;
    endUndoGroup(): void;
    fork(replica: bigint, author: string): CoreDocument;
    hasUncommitted(): boolean;
    isCursorDeleted(cursor: string): boolean;
    length(): number;
    loadUndo(bytes: Uint8Array | number[]): void;
    static load(bytes: Uint8Array | number[], replica: bigint, options: CoreOptions): CoreDocument;
    mark(start: number, end: number, key: string, value: string, expand: string | null | undefined, now: number): void;
    marks(start: number, end: number): string;
    maxLength(): number;
    merge(other: CoreDocument, author: string | null | undefined, adopt: boolean, time: number): string;
    observe(events: boolean, local_changes: boolean, remote_changes: boolean): void;
    /**
     * The patch from `serial` to the present, if the window reaches back to it.
     */
    patchSince(serial: number): string | undefined;
    period(): number;
    pin(serial: number, label: string): void;
    receive(bytes: Uint8Array | number[], author: string | null | undefined, wait: boolean, time: number): void;
    recentChanges(): string;
    redo(now: number): boolean;
    removeSpan(id: string, now: number): void;
    restore(serial: number, now: number): void;
    revert(serial: number, now: number): void;
    saveUndo(): Uint8Array;
    save(history: boolean, undo: boolean, window: boolean): Uint8Array;
    serial(): number;
    setAuthor(name: string): void;
    setMaxLength(max_length: number): void;
    slice(start: number, end: number): string;
    spanAttributes(id: string): string;
    span(id: string): string;
    spans(start: number, end: number): string;
    /**
     * `splices` has four numbers for each: start, end, inserted length, and milliseconds from `epoch`.
     */
    spliceAll(splices: Int32Array | number[], text: Uint16Array | number[], buried: number, epoch: number): void;
    /**
     * `splice` for one unit or none, which cross the boundary with no allocation.
     */
    spliceUnit(start: number, end: number, unit: number | null | undefined, now: number): void;
    splice(start: number, end: number, text: string, now: number): void;
    stacks(): string;
    takeChange(): Uint8Array | undefined;
    takeEvents(): string | undefined;
    textAt(serial: number): string;
    text(): string;
    undo(now: number): boolean;
    unpin(serial: number): void;
    updateSpan(id: string, entries: string[], now: number): void;
    versions(): string;
    waitingChanges(): number;
}

export class CoreHistory {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    static create(initial: string, period?: number | null): CoreHistory;
    dehydrate(): Uint8Array;
    diff(from: number, to: number): string;
    period(): number;
    pin(serial: number, label: string): void;
    push(shape: Uint32Array | number[], text: string, now: number): number;
    static rehydrate(bytes: Uint8Array | number[]): CoreHistory;
    serial(): number;
    stacks(): string;
    textAt(serial: number): string;
    text(): string;
    unpin(serial: number): void;
    versions(): string;
}

export class CoreOptions {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    static create(author: string, period?: number | null, window?: number | null, undo_depth?: number | null, undo_group_ms?: number | null, max_length?: number | null): CoreOptions;
}

export function attachHost(host: { createError(code: string, message: string): Error }): void;

/**
 * `bytes` holds the changes end to end.
 */
export function combineChanges(bytes: Uint8Array | number[], lengths: Uint32Array | number[]): Uint8Array;

export function composePatches(shape: Uint32Array | number[], text: string, next_shape: Uint32Array | number[], next_text: string): string;

export function diffTexts(old: string, _new: string): string;

export function invertPatch(shape: Uint32Array | number[], text: string, old: string): string;

export function mapOffset(shape: Uint32Array | number[], text: string, offset: number, side: string): number;

export function transformPatch(shape: Uint32Array | number[], text: string, over_shape: Uint32Array | number[], over_text: string, side: string): string;

export type InitInput = RequestInfo | URL | Response | BufferSource | WebAssembly.Module;

export interface InitOutput {
    readonly memory: WebAssembly.Memory;
    readonly __wbg_coredocument_free: (a: number, b: number) => void;
    readonly __wbg_corehistory_free: (a: number, b: number) => void;
    readonly __wbg_coreoptions_free: (a: number, b: number) => void;
    readonly attachHost: (a: any) => void;
    readonly combineChanges: (a: number, b: number, c: number, d: number) => [number, number, number, number];
    readonly composePatches: (a: number, b: number, c: number, d: number, e: number, f: number, g: number, h: number) => [number, number, number, number];
    readonly coredocument_abortTransaction: (a: number) => void;
    readonly coredocument_addSpan: (a: number, b: number, c: number, d: number, e: number, f: number, g: number, h: number) => [number, number, number, number];
    readonly coredocument_apply: (a: number, b: number, c: number, d: number, e: number, f: number) => [number, number];
    readonly coredocument_applyFormatted: (a: number, b: number, c: number, d: number, e: number, f: number, g: number, h: number, i: number, j: number) => [number, number];
    readonly coredocument_applyLate: (a: number, b: number, c: number, d: number, e: number, f: number, g: number, h: number, i: number) => [number, number, number, number];
    readonly coredocument_author: (a: number) => [number, number];
    readonly coredocument_backlogTerms: (a: number) => [number, number];
    readonly coredocument_beginTransaction: (a: number) => void;
    readonly coredocument_blame: (a: number) => [number, number];
    readonly coredocument_canRedo: (a: number) => number;
    readonly coredocument_canUndo: (a: number) => number;
    readonly coredocument_changeFor: (a: number, b: number) => [number, number, number, number];
    readonly coredocument_contains: (a: number, b: number, c: number) => [number, number, number];
    readonly coredocument_create: (a: number, b: number, c: bigint, d: number) => [number, number, number];
    readonly coredocument_cursor: (a: number, b: number, c: number, d: number) => [number, number, number, number];
    readonly coredocument_cursorIndex: (a: number, b: number, c: number) => [number, number, number];
    readonly coredocument_delta: (a: number, b: number, c: number) => [number, number, number, number];
    readonly coredocument_deltaAt: (a: number, b: number) => [number, number, number, number];
    readonly coredocument_diff: (a: number, b: number, c: number) => [number, number, number, number];
    readonly coredocument_endTransaction: (a: number, b: number, c: number) => void;
    readonly coredocument_endUndoGroup: (a: number) => void;
    readonly coredocument_fork: (a: number, b: bigint, c: number, d: number) => [number, number, number];
    readonly coredocument_hasUncommitted: (a: number) => number;
    readonly coredocument_isCursorDeleted: (a: number, b: number, c: number) => [number, number, number];
    readonly coredocument_length: (a: number) => number;
    readonly coredocument_load: (a: number, b: number, c: bigint, d: number) => [number, number, number];
    readonly coredocument_loadUndo: (a: number, b: number, c: number) => [number, number];
    readonly coredocument_mark: (a: number, b: number, c: number, d: number, e: number, f: number, g: number, h: number, i: number, j: number) => [number, number];
    readonly coredocument_marks: (a: number, b: number, c: number) => [number, number, number, number];
    readonly coredocument_maxLength: (a: number) => number;
    readonly coredocument_merge: (a: number, b: number, c: number, d: number, e: number, f: number) => [number, number, number, number];
    readonly coredocument_observe: (a: number, b: number, c: number, d: number) => void;
    readonly coredocument_patchSince: (a: number, b: number) => [number, number];
    readonly coredocument_period: (a: number) => number;
    readonly coredocument_pin: (a: number, b: number, c: number, d: number) => [number, number];
    readonly coredocument_receive: (a: number, b: number, c: number, d: number, e: number, f: number, g: number) => [number, number];
    readonly coredocument_recentChanges: (a: number) => [number, number];
    readonly coredocument_redo: (a: number, b: number) => [number, number, number];
    readonly coredocument_removeSpan: (a: number, b: number, c: number, d: number) => [number, number];
    readonly coredocument_restore: (a: number, b: number, c: number) => [number, number];
    readonly coredocument_revert: (a: number, b: number, c: number) => [number, number];
    readonly coredocument_save: (a: number, b: number, c: number, d: number) => [number, number, number, number];
    readonly coredocument_saveUndo: (a: number) => [number, number, number, number];
    readonly coredocument_serial: (a: number) => number;
    readonly coredocument_setAuthor: (a: number, b: number, c: number) => [number, number];
    readonly coredocument_setMaxLength: (a: number, b: number) => void;
    readonly coredocument_slice: (a: number, b: number, c: number) => [number, number, number, number];
    readonly coredocument_span: (a: number, b: number, c: number) => [number, number, number, number];
    readonly coredocument_spanAttributes: (a: number, b: number, c: number) => [number, number, number, number];
    readonly coredocument_spans: (a: number, b: number, c: number) => [number, number, number, number];
    readonly coredocument_splice: (a: number, b: number, c: number, d: number, e: number, f: number) => [number, number];
    readonly coredocument_spliceAll: (a: number, b: number, c: number, d: number, e: number, f: number, g: number) => [number, number];
    readonly coredocument_spliceUnit: (a: number, b: number, c: number, d: number, e: number) => [number, number];
    readonly coredocument_stacks: (a: number) => [number, number];
    readonly coredocument_takeChange: (a: number) => [number, number];
    readonly coredocument_takeEvents: (a: number) => [number, number];
    readonly coredocument_text: (a: number) => [number, number];
    readonly coredocument_textAt: (a: number, b: number) => [number, number, number, number];
    readonly coredocument_undo: (a: number, b: number) => [number, number, number];
    readonly coredocument_unpin: (a: number, b: number) => [number, number];
    readonly coredocument_updateSpan: (a: number, b: number, c: number, d: number, e: number, f: number) => [number, number];
    readonly coredocument_versions: (a: number) => [number, number];
    readonly coredocument_waitingChanges: (a: number) => number;
    readonly corehistory_create: (a: number, b: number, c: number) => [number, number, number];
    readonly corehistory_dehydrate: (a: number) => [number, number, number, number];
    readonly corehistory_diff: (a: number, b: number, c: number) => [number, number, number, number];
    readonly corehistory_period: (a: number) => number;
    readonly corehistory_pin: (a: number, b: number, c: number, d: number) => [number, number];
    readonly corehistory_push: (a: number, b: number, c: number, d: number, e: number, f: number) => [number, number, number];
    readonly corehistory_rehydrate: (a: number, b: number) => [number, number, number];
    readonly corehistory_serial: (a: number) => number;
    readonly corehistory_stacks: (a: number) => [number, number];
    readonly corehistory_text: (a: number) => [number, number];
    readonly corehistory_textAt: (a: number, b: number) => [number, number, number, number];
    readonly corehistory_unpin: (a: number, b: number) => void;
    readonly corehistory_versions: (a: number) => [number, number];
    readonly coreoptions_create: (a: number, b: number, c: number, d: number, e: number, f: number, g: number) => [number, number, number];
    readonly diffTexts: (a: number, b: number, c: number, d: number) => [number, number];
    readonly invertPatch: (a: number, b: number, c: number, d: number, e: number, f: number) => [number, number, number, number];
    readonly mapOffset: (a: number, b: number, c: number, d: number, e: number, f: number, g: number) => [number, number, number];
    readonly transformPatch: (a: number, b: number, c: number, d: number, e: number, f: number, g: number, h: number, i: number, j: number) => [number, number, number, number];
    readonly __wbindgen_malloc: (a: number, b: number) => number;
    readonly __wbindgen_realloc: (a: number, b: number, c: number, d: number) => number;
    readonly __wbindgen_free: (a: number, b: number, c: number) => void;
    readonly __wbindgen_externrefs: WebAssembly.Table;
    readonly __externref_table_dealloc: (a: number) => void;
    readonly __externref_table_alloc: () => number;
    readonly __externref_drop_slice: (a: number, b: number) => void;
    readonly __wbindgen_start: () => void;
}

export type SyncInitInput = BufferSource | WebAssembly.Module;

/**
 * Instantiates the given `module`, which can either be bytes or
 * a precompiled `WebAssembly.Module`.
 *
 * @param {{ module: SyncInitInput }} module - Passing `SyncInitInput` directly is deprecated.
 *
 * @returns {InitOutput}
 */
export function initSync(module: { module: SyncInitInput } | SyncInitInput): InitOutput;

/**
 * If `module_or_path` is {RequestInfo} or {URL}, makes a request and
 * for everything else, calls `WebAssembly.instantiate` directly.
 *
 * @param {{ module_or_path: InitInput | Promise<InitInput> }} module_or_path - Passing `InitInput` directly is deprecated.
 *
 * @returns {Promise<InitOutput>}
 */
export default function __wbg_init (module_or_path: { module_or_path: InitInput | Promise<InitInput> } | InitInput | Promise<InitInput>): Promise<InitOutput>;

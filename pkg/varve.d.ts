/* tslint:disable */
/* eslint-disable */

export class CoreDocument {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    abortTransaction(): void;
    addSpan(start: number, end: number, entries: string[], expand: string, now: number): string;
    applyFormatted(shape: Uint32Array | number[], text: string, formats: Uint32Array | number[], entries: string[], grouping: number, now: number): void;
    applyLate(shape: Uint32Array | number[], text: string, base: number, side: string, grouping: number, now: number): number;
    /**
     * The first `mark_count` of the formats are marks, and the rest are records.
     */
    applyRich(shape: Uint32Array | number[], text: string, formats: Uint32Array | number[], entries: string[], mark_count: number, now: number): void;
    apply(shape: Uint32Array | number[], text: string, grouping: number, now: number): void;
    author(): string;
    beginTransaction(): void;
    blame(): Array<any>;
    canRedo(): boolean;
    canUndo(): boolean;
    changeFor(other: CoreDocument): Uint8Array | undefined;
    compare(from: number, to: number): Array<any>;
    contains(bytes: Uint8Array | number[]): boolean;
    static create(initial: string, replica: bigint, options: any): CoreDocument;
    cursorFor(id: string, side: string): string;
    cursorIndex(cursor: string): number;
    cursor(offset: number, side: string): string;
    deltaAt(serial: number): Array<any>;
    delta(start: number, end: number): Array<any>;
    diff(from: number, to: number): number;
    emptyOutbox(): number;
    endTransaction(grouping: number, now: number): void;
    endUndoGroup(): void;
    findDeleted(pattern: RegExp): Array<any>;
    firstSince(time: number): number;
    forget(serial: number, is_only: boolean, now: number): void;
    fork(replica: bigint, author: string): CoreDocument;
    hasUncommitted(): boolean;
    insertEmbed(offset: number, entries: string[], now: number): void;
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
    observe(events: boolean, local_changes: boolean, remote_changes: boolean): void;
    /**
     * The patch from `serial` to the present, or null if the window does not reach back to it.
     */
    patchSince(serial: number): number;
    period(): number;
    pin(serial: number, label: string): void;
    receive(bytes: Uint8Array | number[], author: string | null | undefined, wait: boolean, strict: boolean, landmark: boolean, time: number): void;
    recentChanges(): Array<any>;
    redo(now: number): boolean;
    removeSpan(id: string, now: number): void;
    restorable(serial: number): CoreVersion;
    /**
     * With neither `start` nor `end`, all of the version is restored.
     */
    restore(version: CoreVersion, start: number | null | undefined, end: number | null | undefined, now: number): void;
    revertStep(step: number, now: number): void;
    revert(serial: number, now: number): void;
    saveUndo(): Uint8Array;
    save(history: boolean, undo: boolean, window: boolean, is_format_1: boolean): Uint8Array;
    serial(): number;
    setAuthor(name: string): void;
    setBlock(start: number, end: number, entries: string[], now: number): void;
    setEmbed(offset: number, entries: string[], now: number): void;
    setMaxLength(max_length: number): void;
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
    textAt(serial: number): string;
    text(): string;
    thin(most: number): void;
    undo(now: number): boolean;
    unpin(serial: number): void;
    updateSpan(id: string, entries: string[], removed: string[], now: number): void;
    versionAt(time: number): number | undefined;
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
    findDeleted(pattern: RegExp): Array<any>;
    firstSince(time: number): number;
    forget(serial: number, is_only: boolean): void;
    landmarks(): Array<any>;
    period(): number;
    pin(serial: number, label: string): void;
    push(shape: Uint32Array | number[], text: string, now: number): number;
    static rehydrate(bytes: Uint8Array | number[], options: any): CoreHistory;
    serial(): number;
    stacks(): Array<any>;
    textAt(serial: number): string;
    text(): string;
    thin(most: number): void;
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

export function attachHost(host: { createError(code: string, message: string): Error }): void;

export function combineChanges(changes: Uint8Array[]): Uint8Array;

export function composePatches(shape: Uint32Array | number[], text: string, next_shape: Uint32Array | number[], next_text: string): number;

export function diffTexts(old: string, _new: string): number;

export function invertPatch(shape: Uint32Array | number[], text: string, old: string): number;

/**
 * The replica that initial content is credited to, given any text that stands for that content.
 */
export function replicaOfText(text: string): bigint;

export function transformPatch(shape: Uint32Array | number[], text: string, over_shape: Uint32Array | number[], over_text: string, side: string): number;

export type InitInput = RequestInfo | URL | Response | BufferSource | WebAssembly.Module;

export interface InitOutput {
    readonly memory: WebAssembly.Memory;
    readonly __wbg_coredocument_free: (a: number, b: number) => void;
    readonly __wbg_corehistory_free: (a: number, b: number) => void;
    readonly __wbg_coreversion_free: (a: number, b: number) => void;
    readonly attachHost: (a: any) => void;
    readonly combineChanges: (a: number, b: number) => [number, number, number, number];
    readonly composePatches: (a: number, b: number, c: number, d: number, e: number, f: number, g: number, h: number) => [number, number, number];
    readonly coredocument_abortTransaction: (a: number) => void;
    readonly coredocument_addSpan: (a: number, b: number, c: number, d: number, e: number, f: number, g: number, h: number) => [number, number, number, number];
    readonly coredocument_apply: (a: number, b: number, c: number, d: number, e: number, f: number, g: number) => [number, number];
    readonly coredocument_applyFormatted: (a: number, b: number, c: number, d: number, e: number, f: number, g: number, h: number, i: number, j: number, k: number) => [number, number];
    readonly coredocument_applyLate: (a: number, b: number, c: number, d: number, e: number, f: number, g: number, h: number, i: number, j: number) => [number, number, number];
    readonly coredocument_applyRich: (a: number, b: number, c: number, d: number, e: number, f: number, g: number, h: number, i: number, j: number, k: number) => [number, number];
    readonly coredocument_author: (a: number) => [number, number];
    readonly coredocument_beginTransaction: (a: number) => void;
    readonly coredocument_blame: (a: number) => any;
    readonly coredocument_canRedo: (a: number) => number;
    readonly coredocument_canUndo: (a: number) => number;
    readonly coredocument_changeFor: (a: number, b: number) => [number, number, number, number];
    readonly coredocument_compare: (a: number, b: number, c: number) => [number, number, number];
    readonly coredocument_contains: (a: number, b: number, c: number) => [number, number, number];
    readonly coredocument_create: (a: number, b: number, c: bigint, d: any) => [number, number, number];
    readonly coredocument_cursor: (a: number, b: number, c: number, d: number) => [number, number, number, number];
    readonly coredocument_cursorFor: (a: number, b: number, c: number, d: number, e: number) => [number, number, number, number];
    readonly coredocument_cursorIndex: (a: number, b: number, c: number) => [number, number, number];
    readonly coredocument_delta: (a: number, b: number, c: number) => [number, number, number];
    readonly coredocument_deltaAt: (a: number, b: number) => [number, number, number];
    readonly coredocument_diff: (a: number, b: number, c: number) => [number, number, number];
    readonly coredocument_emptyOutbox: (a: number) => number;
    readonly coredocument_endTransaction: (a: number, b: number, c: number) => void;
    readonly coredocument_endUndoGroup: (a: number) => void;
    readonly coredocument_findDeleted: (a: number, b: any) => [number, number, number];
    readonly coredocument_firstSince: (a: number, b: number) => number;
    readonly coredocument_forget: (a: number, b: number, c: number, d: number) => [number, number];
    readonly coredocument_fork: (a: number, b: bigint, c: number, d: number) => [number, number, number];
    readonly coredocument_hasUncommitted: (a: number) => number;
    readonly coredocument_insertEmbed: (a: number, b: number, c: number, d: number, e: number) => [number, number];
    readonly coredocument_isCursorDeleted: (a: number, b: number, c: number) => [number, number, number];
    readonly coredocument_landmarks: (a: number) => any;
    readonly coredocument_length: (a: number) => number;
    readonly coredocument_lines: (a: number, b: number, c: number) => [number, number, number, number];
    readonly coredocument_linesAt: (a: number, b: number) => [number, number, number, number];
    readonly coredocument_load: (a: number, b: number, c: bigint, d: any) => [number, number, number];
    readonly coredocument_loadUndo: (a: number, b: number, c: number) => [number, number];
    readonly coredocument_mark: (a: number, b: number, c: number, d: number, e: number, f: number, g: number, h: number, i: number, j: number) => [number, number];
    readonly coredocument_marks: (a: number, b: number, c: number) => [number, number, number];
    readonly coredocument_maxLength: (a: number) => number;
    readonly coredocument_merge: (a: number, b: number, c: number, d: number, e: number, f: number, g: number) => [number, number, number];
    readonly coredocument_observe: (a: number, b: number, c: number, d: number) => void;
    readonly coredocument_patchSince: (a: number, b: number) => number;
    readonly coredocument_period: (a: number) => number;
    readonly coredocument_pin: (a: number, b: number, c: number, d: number) => [number, number];
    readonly coredocument_receive: (a: number, b: number, c: number, d: number, e: number, f: number, g: number, h: number, i: number) => [number, number];
    readonly coredocument_recentChanges: (a: number) => any;
    readonly coredocument_redo: (a: number, b: number) => [number, number, number];
    readonly coredocument_removeSpan: (a: number, b: number, c: number, d: number) => [number, number];
    readonly coredocument_restorable: (a: number, b: number) => [number, number, number];
    readonly coredocument_restore: (a: number, b: number, c: number, d: number, e: number) => [number, number];
    readonly coredocument_revert: (a: number, b: number, c: number) => [number, number];
    readonly coredocument_revertStep: (a: number, b: number, c: number) => [number, number];
    readonly coredocument_save: (a: number, b: number, c: number, d: number, e: number) => [number, number, number, number];
    readonly coredocument_saveUndo: (a: number) => [number, number, number, number];
    readonly coredocument_serial: (a: number) => number;
    readonly coredocument_setAuthor: (a: number, b: number, c: number) => [number, number];
    readonly coredocument_setBlock: (a: number, b: number, c: number, d: number, e: number, f: number) => [number, number];
    readonly coredocument_setEmbed: (a: number, b: number, c: number, d: number, e: number) => [number, number];
    readonly coredocument_setMaxLength: (a: number, b: number) => void;
    readonly coredocument_slice: (a: number, b: number, c: number) => [number, number, number, number];
    readonly coredocument_span: (a: number, b: number, c: number) => [number, number, number];
    readonly coredocument_spanAttributes: (a: number, b: number, c: number) => [number, number, number];
    readonly coredocument_spanAuthor: (a: number, b: number, c: number) => [number, number, number, number];
    readonly coredocument_spans: (a: number, b: number, c: number) => [number, number, number, number];
    readonly coredocument_splice: (a: number, b: number, c: number, d: number, e: number, f: number, g: number) => [number, number];
    readonly coredocument_spliceUnit: (a: number, b: number, c: number, d: number, e: number, f: number) => number;
    readonly coredocument_stacks: (a: number) => any;
    readonly coredocument_text: (a: number) => [number, number];
    readonly coredocument_textAt: (a: number, b: number) => [number, number, number, number];
    readonly coredocument_thin: (a: number, b: number) => [number, number];
    readonly coredocument_undo: (a: number, b: number) => [number, number, number];
    readonly coredocument_unpin: (a: number, b: number) => [number, number];
    readonly coredocument_updateSpan: (a: number, b: number, c: number, d: number, e: number, f: number, g: number, h: number) => [number, number];
    readonly coredocument_versionAt: (a: number, b: number) => [number, number];
    readonly coredocument_versions: (a: number) => any;
    readonly coredocument_waitingChanges: (a: number) => number;
    readonly corehistory_compare: (a: number, b: number, c: number) => [number, number, number];
    readonly corehistory_create: (a: number, b: number, c: any) => [number, number, number];
    readonly corehistory_dehydrate: (a: number) => [number, number, number, number];
    readonly corehistory_diff: (a: number, b: number, c: number) => [number, number, number];
    readonly corehistory_findDeleted: (a: number, b: any) => [number, number, number];
    readonly corehistory_firstSince: (a: number, b: number) => number;
    readonly corehistory_forget: (a: number, b: number, c: number) => [number, number];
    readonly corehistory_landmarks: (a: number) => any;
    readonly corehistory_period: (a: number) => number;
    readonly corehistory_pin: (a: number, b: number, c: number, d: number) => [number, number];
    readonly corehistory_push: (a: number, b: number, c: number, d: number, e: number, f: number) => [number, number, number];
    readonly corehistory_rehydrate: (a: number, b: number, c: any) => [number, number, number];
    readonly corehistory_serial: (a: number) => number;
    readonly corehistory_stacks: (a: number) => any;
    readonly corehistory_text: (a: number) => [number, number];
    readonly corehistory_textAt: (a: number, b: number) => [number, number, number, number];
    readonly corehistory_thin: (a: number, b: number) => void;
    readonly corehistory_unpin: (a: number, b: number) => void;
    readonly corehistory_versionAt: (a: number, b: number) => [number, number];
    readonly corehistory_versions: (a: number) => any;
    readonly diffTexts: (a: number, b: number, c: number, d: number) => number;
    readonly invertPatch: (a: number, b: number, c: number, d: number, e: number, f: number) => [number, number, number];
    readonly replicaOfText: (a: number, b: number) => bigint;
    readonly transformPatch: (a: number, b: number, c: number, d: number, e: number, f: number, g: number, h: number, i: number, j: number) => [number, number, number];
    readonly __wbindgen_malloc: (a: number, b: number) => number;
    readonly __wbindgen_realloc: (a: number, b: number, c: number, d: number) => number;
    readonly __wbindgen_free: (a: number, b: number, c: number) => void;
    readonly __wbindgen_exn_store: (a: number) => void;
    readonly __externref_table_alloc: () => number;
    readonly __wbindgen_externrefs: WebAssembly.Table;
    readonly __externref_drop_slice: (a: number, b: number) => void;
    readonly __externref_table_dealloc: (a: number) => void;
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

export function createGlue() {
var glue = (() => {
  var __defProp = Object.defineProperty;
  var __getOwnPropDesc = Object.getOwnPropertyDescriptor;
  var __getOwnPropNames = Object.getOwnPropertyNames;
  var __hasOwnProp = Object.prototype.hasOwnProperty;
  var __export = (target, all) => {
    for (var name in all)
      __defProp(target, name, { get: all[name], enumerable: true });
  };
  var __copyProps = (to, from, except, desc) => {
    if (from && typeof from === "object" || typeof from === "function") {
      for (let key of __getOwnPropNames(from))
        if (!__hasOwnProp.call(to, key) && key !== except)
          __defProp(to, key, { get: () => from[key], enumerable: !(desc = __getOwnPropDesc(from, key)) || desc.enumerable });
    }
    return to;
  };
  var __toCommonJS = (mod) => __copyProps(__defProp({}, "__esModule", { value: true }), mod);
  var stdin_exports = {};
  __export(stdin_exports, {
    CoreDocument: () => CoreDocument,
    CoreHistory: () => CoreHistory,
    CoreVersion: () => CoreVersion,
    __wbg___wbindgen_number_get_934b640d0889af78: () => __wbg___wbindgen_number_get_934b640d0889af78,
    __wbg___wbindgen_string_get_7ce8eee7fd327545: () => __wbg___wbindgen_string_get_7ce8eee7fd327545,
    __wbg___wbindgen_throw_4c88d8bf264fd984: () => __wbg___wbindgen_throw_4c88d8bf264fd984,
    __wbg_createError_fdedc7565b0f9182: () => __wbg_createError_fdedc7565b0f9182,
    __wbg_error_757e9472f8410341: () => __wbg_error_757e9472f8410341,
    __wbg_get_2080c49015e35254: () => __wbg_get_2080c49015e35254,
    __wbg_length_186163212ffe79c3: () => __wbg_length_186163212ffe79c3,
    __wbg_new_37eb45aaf5eeb820: () => __wbg_new_37eb45aaf5eeb820,
    __wbg_new_bb74001155cb8ca8: () => __wbg_new_bb74001155cb8ca8,
    __wbg_parse_c3f72b5a24f83c01: () => __wbg_parse_c3f72b5a24f83c01,
    __wbg_prototypesetcall_13162965d1fe7aa3: () => __wbg_prototypesetcall_13162965d1fe7aa3,
    __wbg_push_c9f4893fc209f768: () => __wbg_push_c9f4893fc209f768,
    __wbg_set_wasm: () => __wbg_set_wasm,
    __wbg_stack_575c4e0918581b9c: () => __wbg_stack_575c4e0918581b9c,
    __wbg_throwOutOfMemory_9eafe0953c69532a: () => __wbg_throwOutOfMemory_9eafe0953c69532a,
    __wbg_throwPanic_2b7cb498fb481c3b: () => __wbg_throwPanic_2b7cb498fb481c3b,
    __wbindgen_generic_0000000000000001: () => __wbindgen_generic_0000000000000001,
    __wbindgen_init_externref_table: () => __wbindgen_init_externref_table,
    attachHost: () => attachHost,
    bytesInUse: () => bytesInUse,
    combineChanges: () => combineChanges,
    composePatches: () => composePatches,
    countCombinable: () => countCombinable,
    countOperations: () => countOperations,
    diffLines: () => diffLines,
    diffTexts: () => diffTexts,
    forgetViews: () => forgetViews,
    identifyContainers: () => identifyContainers,
    invertPatch: () => invertPatch,
    limitWork: () => limitWork,
    transformPatch: () => transformPatch,
    unpackedBytes: () => unpackedBytes
  });
  class CoreDocument {
    static __wrap(ptr) {
      const obj = Object.create(CoreDocument.prototype);
      obj.__wbg_ptr = ptr;
      CoreDocumentFinalization.register(obj, obj.__wbg_ptr, obj);
      return obj;
    }
    __destroy_into_raw() {
      const ptr = this.__wbg_ptr;
      this.__wbg_ptr = 0;
      CoreDocumentFinalization.unregister(this);
      return ptr;
    }
    free() {
      const ptr = this.__destroy_into_raw();
      wasm.__wbg_coredocument_free(ptr, 0);
    }
    abortTransaction() {
      wasm.coredocument_abortTransaction(this.__wbg_ptr);
    }
    /**
     * @param {number} start
     * @param {number} end
     * @param {string[]} entries
     * @param {string} expand
     * @param {number} now
     * @returns {string}
     */
    addSpan(start, end, entries, expand, now) {
      let deferred7_0;
      let deferred7_1;
      try {
        const val3 = +start;
        const val4 = +end;
        const val5 = +now;
        let ptr0, len0, ptr1, len1;
        try {
          ptr0 = passArrayJsValueToWasm0(entries, wasm.__wbindgen_malloc);
          len0 = WASM_VECTOR_LEN;
          ptr1 = passStringToWasm0(expand, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
          len1 = WASM_VECTOR_LEN;
        } catch (e) {
          if (ptr1) {
            wasm.__wbindgen_free(ptr1, len1 * 1, 1);
          }
          if (ptr0) {
            wasm.__externref_drop_slice(ptr0, len0);
            wasm.__wbindgen_free(ptr0, len0 * 4, 4);
          }
          throw e;
        }
        const ret = wasm.coredocument_addSpan(this.__wbg_ptr, val3, val4, ptr0, len0, ptr1, len1, val5);
        var ptr6 = ret[0];
        var len6 = ret[1];
        if (ret[3]) {
          ptr6 = 0;
          len6 = 0;
          throw takeFromExternrefTable0(ret[2]);
        }
        deferred7_0 = ptr6;
        deferred7_1 = len6;
        return getStringFromWasm0(ptr6, len6);
      } finally {
        wasm.__wbindgen_free(deferred7_0, deferred7_1, 1);
      }
    }
    /**
     * `formats` and `entries` are as for `arguments::formats`. The first `mark_count` are marks, and the rest records.
     * @param {Uint32Array | number[]} numbers
     * @param {string} text
     * @param {Uint32Array | number[]} formats
     * @param {string[]} entries
     * @param {number} mark_count
     * @param {boolean} knows_blocks
     * @param {number} grouping
     * @param {number} now
     */
    apply(numbers, text, formats, entries, mark_count, knows_blocks, grouping, now) {
      const val5 = +mark_count;
      const val6 = +knows_blocks;
      const val7 = +grouping;
      const val8 = +now;
      let ptr0, len0, ptr1, len1, ptr2, len2, ptr3, len3;
      try {
        ptr0 = passArray32ToWasm0(numbers, wasm.__wbindgen_malloc);
        len0 = WASM_VECTOR_LEN;
        ptr1 = passStringToWasm0(text, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        len1 = WASM_VECTOR_LEN;
        ptr2 = passArray32ToWasm0(formats, wasm.__wbindgen_malloc);
        len2 = WASM_VECTOR_LEN;
        ptr3 = passArrayJsValueToWasm0(entries, wasm.__wbindgen_malloc);
        len3 = WASM_VECTOR_LEN;
      } catch (e) {
        if (ptr3) {
          wasm.__externref_drop_slice(ptr3, len3);
          wasm.__wbindgen_free(ptr3, len3 * 4, 4);
        }
        if (ptr2) {
          wasm.__wbindgen_free(ptr2, len2 * 4, 4);
        }
        if (ptr1) {
          wasm.__wbindgen_free(ptr1, len1 * 1, 1);
        }
        if (ptr0) {
          wasm.__wbindgen_free(ptr0, len0 * 4, 4);
        }
        throw e;
      }
      const ret = wasm.coredocument_apply(this.__wbg_ptr, ptr0, len0, ptr1, len1, ptr2, len2, ptr3, len3, val5, val6, val7, val8);
      if (ret[1]) {
        throw takeFromExternrefTable0(ret[0]);
      }
    }
    /**
     * @returns {string}
     */
    author() {
      let deferred1_0;
      let deferred1_1;
      try {
        const ret = wasm.coredocument_author(this.__wbg_ptr);
        deferred1_0 = ret[0];
        deferred1_1 = ret[1];
        return getStringFromWasm0(ret[0], ret[1]);
      } finally {
        wasm.__wbindgen_free(deferred1_0, deferred1_1, 1);
      }
    }
    beginSuggestion() {
      const ret = wasm.coredocument_beginSuggestion(this.__wbg_ptr);
      if (ret[1]) {
        throw takeFromExternrefTable0(ret[0]);
      }
    }
    beginTransaction() {
      wasm.coredocument_beginTransaction(this.__wbg_ptr);
    }
    /**
     * @returns {Array<any>}
     */
    blame() {
      const ret = wasm.coredocument_blame(this.__wbg_ptr);
      return ret;
    }
    /**
     * @returns {boolean}
     */
    canRedo() {
      const ret = wasm.coredocument_canRedo(this.__wbg_ptr);
      return ret !== 0;
    }
    /**
     * @returns {boolean}
     */
    canUndo() {
      const ret = wasm.coredocument_canUndo(this.__wbg_ptr);
      return ret !== 0;
    }
    /**
     * @param {CoreDocument} other
     * @returns {Uint8Array | undefined}
     */
    changeFor(other) {
      _assertClass(other, CoreDocument);
      const ret = wasm.coredocument_changeFor(this.__wbg_ptr, other.__wbg_ptr);
      if (ret[3]) {
        throw takeFromExternrefTable0(ret[2]);
      }
      let v1;
      if (ret[0] !== 0) {
        v1 = getArrayU8FromWasm0(ret[0], ret[1]).slice();
        wasm.__wbindgen_free(ret[0], ret[1] * 1, 1);
      }
      return v1;
    }
    /**
     * @param {number} from
     * @param {number} to
     * @returns {Array<any>}
     */
    compare(from, to) {
      const ret = wasm.coredocument_compare(this.__wbg_ptr, from, to);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return takeFromExternrefTable0(ret[0]);
    }
    /**
     * @param {Uint8Array | number[]} bytes
     * @param {boolean} forgetting
     * @returns {boolean}
     */
    contains(bytes, forgetting) {
      const val2 = +forgetting;
      const ptr0 = passArray8ToWasm0(bytes, wasm.__wbindgen_malloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.coredocument_contains(this.__wbg_ptr, ptr0, len0, val2);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return ret[0] !== 0;
    }
    /**
     * An empty document whose replica follows from `content`, a text that stands for what it will hold.
     * @param {string} content
     * @param {any} options
     * @returns {CoreDocument}
     */
    static createFor(content, options) {
      const ptr0 = passStringToWasm0(content, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.coredocument_createFor(ptr0, len0, options);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return CoreDocument.__wrap(ret[0]);
    }
    /**
     * @param {string} initial
     * @param {bigint} replica
     * @param {any} options
     * @returns {CoreDocument}
     */
    static create(initial, replica, options) {
      const val2 = BigInt.asIntN(64, replica);
      const ptr0 = passStringToWasm0(initial, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.coredocument_create(ptr0, len0, val2, options);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return CoreDocument.__wrap(ret[0]);
    }
    /**
     * @param {string} id
     * @param {string} side
     * @returns {string}
     */
    cursorFor(id, side) {
      let deferred4_0;
      let deferred4_1;
      try {
        let ptr0, len0, ptr1, len1;
        try {
          ptr0 = passStringToWasm0(id, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
          len0 = WASM_VECTOR_LEN;
          ptr1 = passStringToWasm0(side, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
          len1 = WASM_VECTOR_LEN;
        } catch (e) {
          if (ptr1) {
            wasm.__wbindgen_free(ptr1, len1 * 1, 1);
          }
          if (ptr0) {
            wasm.__wbindgen_free(ptr0, len0 * 1, 1);
          }
          throw e;
        }
        const ret = wasm.coredocument_cursorFor(this.__wbg_ptr, ptr0, len0, ptr1, len1);
        var ptr3 = ret[0];
        var len3 = ret[1];
        if (ret[3]) {
          ptr3 = 0;
          len3 = 0;
          throw takeFromExternrefTable0(ret[2]);
        }
        deferred4_0 = ptr3;
        deferred4_1 = len3;
        return getStringFromWasm0(ptr3, len3);
      } finally {
        wasm.__wbindgen_free(deferred4_0, deferred4_1, 1);
      }
    }
    /**
     * @param {string} cursor
     * @returns {number}
     */
    cursorIndex(cursor) {
      const ptr0 = passStringToWasm0(cursor, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.coredocument_cursorIndex(this.__wbg_ptr, ptr0, len0);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return ret[0] >>> 0;
    }
    /**
     * @param {number} offset
     * @param {string} side
     * @returns {string}
     */
    cursor(offset, side) {
      let deferred4_0;
      let deferred4_1;
      try {
        const val2 = +offset;
        const ptr0 = passStringToWasm0(side, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        const len0 = WASM_VECTOR_LEN;
        const ret = wasm.coredocument_cursor(this.__wbg_ptr, val2, ptr0, len0);
        var ptr3 = ret[0];
        var len3 = ret[1];
        if (ret[3]) {
          ptr3 = 0;
          len3 = 0;
          throw takeFromExternrefTable0(ret[2]);
        }
        deferred4_0 = ptr3;
        deferred4_1 = len3;
        return getStringFromWasm0(ptr3, len3);
      } finally {
        wasm.__wbindgen_free(deferred4_0, deferred4_1, 1);
      }
    }
    /**
     * Returns the names of the rivals that were rejected.
     * @param {string[]} names
     * @param {boolean} is_accepted
     * @param {number} now
     * @returns {Array<any>}
     */
    decide(names, is_accepted, now) {
      const val2 = +is_accepted;
      const val3 = +now;
      const ptr0 = passArrayJsValueToWasm0(names, wasm.__wbindgen_malloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.coredocument_decide(this.__wbg_ptr, ptr0, len0, val2, val3);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return takeFromExternrefTable0(ret[0]);
    }
    /**
     * @param {number} serial
     * @returns {Array<any>}
     */
    deltaAt(serial) {
      const ret = wasm.coredocument_deltaAt(this.__wbg_ptr, serial);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return takeFromExternrefTable0(ret[0]);
    }
    /**
     * @param {number} start
     * @param {number} end
     * @returns {Array<any>}
     */
    delta(start, end) {
      const ret = wasm.coredocument_delta(this.__wbg_ptr, start, end);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return takeFromExternrefTable0(ret[0]);
    }
    /**
     * @param {number} from
     * @param {number} to
     * @returns {number}
     */
    diff(from, to) {
      const ret = wasm.coredocument_diff(this.__wbg_ptr, from, to);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return ret[0] >>> 0;
    }
    /**
     * @returns {number}
     */
    emptyOutbox() {
      const ret = wasm.coredocument_emptyOutbox(this.__wbg_ptr);
      return ret >>> 0;
    }
    /**
     * Returns the suggestion's name. `details` are as for `arguments::attributes`, and `random` names a new one.
     * @param {string | null | undefined} name
     * @param {bigint} random
     * @param {string[]} details
     * @param {boolean} is_interactive
     * @param {number} grouping
     * @param {number} now
     * @returns {string}
     */
    endSuggestion(name, random, details, is_interactive, grouping, now) {
      let deferred8_0;
      let deferred8_1;
      try {
        const val3 = BigInt.asIntN(64, random);
        const val4 = +is_interactive;
        const val5 = +grouping;
        const val6 = +now;
        let ptr0, len0, ptr1, len1;
        try {
          ptr0 = isLikeNone(name) ? 0 : passStringToWasm0(name, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
          len0 = WASM_VECTOR_LEN;
          ptr1 = passArrayJsValueToWasm0(details, wasm.__wbindgen_malloc);
          len1 = WASM_VECTOR_LEN;
        } catch (e) {
          if (ptr1) {
            wasm.__externref_drop_slice(ptr1, len1);
            wasm.__wbindgen_free(ptr1, len1 * 4, 4);
          }
          if (ptr0) {
            wasm.__wbindgen_free(ptr0, len0 * 1, 1);
          }
          throw e;
        }
        const ret = wasm.coredocument_endSuggestion(this.__wbg_ptr, ptr0, len0, val3, ptr1, len1, val4, val5, val6);
        var ptr7 = ret[0];
        var len7 = ret[1];
        if (ret[3]) {
          ptr7 = 0;
          len7 = 0;
          throw takeFromExternrefTable0(ret[2]);
        }
        deferred8_0 = ptr7;
        deferred8_1 = len7;
        return getStringFromWasm0(ptr7, len7);
      } finally {
        wasm.__wbindgen_free(deferred8_0, deferred8_1, 1);
      }
    }
    /**
     * @param {number} grouping
     * @param {number} now
     */
    endTransaction(grouping, now) {
      wasm.coredocument_endTransaction(this.__wbg_ptr, grouping, now);
    }
    endUndoGroup() {
      wasm.coredocument_endUndoGroup(this.__wbg_ptr);
    }
    /**
     * @returns {Array<any>}
     */
    findDeleted() {
      const ret = wasm.coredocument_findDeleted(this.__wbg_ptr);
      return ret;
    }
    /**
     * @param {number} time
     * @returns {number}
     */
    firstSince(time) {
      const ret = wasm.coredocument_firstSince(this.__wbg_ptr, time);
      return ret;
    }
    /**
     * @param {Float64Array | number[]} serials
     * @param {number} before
     * @param {number} now
     */
    forget(serials, before, now) {
      const val2 = +before;
      const val3 = +now;
      const ptr0 = passArrayF64ToWasm0(serials, wasm.__wbindgen_malloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.coredocument_forget(this.__wbg_ptr, ptr0, len0, val2, val3);
      if (ret[1]) {
        throw takeFromExternrefTable0(ret[0]);
      }
    }
    /**
     * @param {bigint} replica
     * @param {string} author
     * @param {number | null} [at]
     * @returns {CoreDocument}
     */
    fork(replica, author, at) {
      const val2 = BigInt.asIntN(64, replica);
      const val3 = +(isLikeNone(at) ? 0 : at);
      const ptr0 = passStringToWasm0(author, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.coredocument_fork(this.__wbg_ptr, val2, ptr0, len0, !isLikeNone(at), val3);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return CoreDocument.__wrap(ret[0]);
    }
    /**
     * @returns {boolean}
     */
    hasSuggestions() {
      const ret = wasm.coredocument_hasSuggestions(this.__wbg_ptr);
      return ret !== 0;
    }
    /**
     * @returns {boolean}
     */
    hasUncommitted() {
      const ret = wasm.coredocument_hasUncommitted(this.__wbg_ptr);
      return ret !== 0;
    }
    /**
     * @param {number} older
     * @param {number} newer
     * @returns {boolean}
     */
    haveSpansChanged(older, newer) {
      const ret = wasm.coredocument_haveSpansChanged(this.__wbg_ptr, older, newer);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return ret[0] !== 0;
    }
    /**
     * @param {string} cursor
     * @returns {boolean}
     */
    isCursorDeleted(cursor) {
      const ptr0 = passStringToWasm0(cursor, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.coredocument_isCursorDeleted(this.__wbg_ptr, ptr0, len0);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return ret[0] !== 0;
    }
    /**
     * @returns {Array<any>}
     */
    landmarks() {
      const ret = wasm.coredocument_landmarks(this.__wbg_ptr);
      return ret;
    }
    /**
     * @returns {number}
     */
    length() {
      const ret = wasm.coredocument_length(this.__wbg_ptr);
      return ret >>> 0;
    }
    /**
     * @param {number} serial
     * @returns {string}
     */
    linesAt(serial) {
      let deferred2_0;
      let deferred2_1;
      try {
        const ret = wasm.coredocument_linesAt(this.__wbg_ptr, serial);
        var ptr1 = ret[0];
        var len1 = ret[1];
        if (ret[3]) {
          ptr1 = 0;
          len1 = 0;
          throw takeFromExternrefTable0(ret[2]);
        }
        deferred2_0 = ptr1;
        deferred2_1 = len1;
        return getStringFromWasm0(ptr1, len1);
      } finally {
        wasm.__wbindgen_free(deferred2_0, deferred2_1, 1);
      }
    }
    /**
     * @param {number} start
     * @param {number} end
     * @returns {string}
     */
    lines(start, end) {
      let deferred2_0;
      let deferred2_1;
      try {
        const ret = wasm.coredocument_lines(this.__wbg_ptr, start, end);
        var ptr1 = ret[0];
        var len1 = ret[1];
        if (ret[3]) {
          ptr1 = 0;
          len1 = 0;
          throw takeFromExternrefTable0(ret[2]);
        }
        deferred2_0 = ptr1;
        deferred2_1 = len1;
        return getStringFromWasm0(ptr1, len1);
      } finally {
        wasm.__wbindgen_free(deferred2_0, deferred2_1, 1);
      }
    }
    /**
     * @param {Uint8Array | number[]} bytes
     */
    loadUndo(bytes) {
      const ptr0 = passArray8ToWasm0(bytes, wasm.__wbindgen_malloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.coredocument_loadUndo(this.__wbg_ptr, ptr0, len0);
      if (ret[1]) {
        throw takeFromExternrefTable0(ret[0]);
      }
    }
    /**
     * @param {Uint8Array | number[]} bytes
     * @param {bigint} replica
     * @param {any} options
     * @returns {CoreDocument}
     */
    static load(bytes, replica, options) {
      const val2 = BigInt.asIntN(64, replica);
      const ptr0 = passArray8ToWasm0(bytes, wasm.__wbindgen_malloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.coredocument_load(ptr0, len0, val2, options);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return CoreDocument.__wrap(ret[0]);
    }
    /**
     * @param {number} start
     * @param {number} end
     * @param {string} key
     * @param {string} value
     * @param {string | null | undefined} expand
     * @param {number} now
     */
    mark(start, end, key, value, expand, now) {
      const val4 = +start;
      const val5 = +end;
      const val6 = +now;
      let ptr0, len0, ptr1, len1, ptr2, len2;
      try {
        ptr0 = passStringToWasm0(key, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        len0 = WASM_VECTOR_LEN;
        ptr1 = passStringToWasm0(value, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        len1 = WASM_VECTOR_LEN;
        ptr2 = isLikeNone(expand) ? 0 : passStringToWasm0(expand, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        len2 = WASM_VECTOR_LEN;
      } catch (e) {
        if (ptr2) {
          wasm.__wbindgen_free(ptr2, len2 * 1, 1);
        }
        if (ptr1) {
          wasm.__wbindgen_free(ptr1, len1 * 1, 1);
        }
        if (ptr0) {
          wasm.__wbindgen_free(ptr0, len0 * 1, 1);
        }
        throw e;
      }
      const ret = wasm.coredocument_mark(this.__wbg_ptr, val4, val5, ptr0, len0, ptr1, len1, ptr2, len2, val6);
      if (ret[1]) {
        throw takeFromExternrefTable0(ret[0]);
      }
    }
    /**
     * @param {number} start
     * @param {number} end
     * @returns {Array<any>}
     */
    marks(start, end) {
      const ret = wasm.coredocument_marks(this.__wbg_ptr, start, end);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return takeFromExternrefTable0(ret[0]);
    }
    /**
     * @returns {number}
     */
    maxLength() {
      const ret = wasm.coredocument_maxLength(this.__wbg_ptr);
      return ret >>> 0;
    }
    /**
     * @param {CoreDocument} other
     * @param {string | null | undefined} author
     * @param {boolean} adopt
     * @param {boolean} undo
     * @param {number} time
     * @returns {number}
     */
    merge(other, author, adopt, undo, time) {
      _assertClass(other, CoreDocument);
      const val2 = +adopt;
      const val3 = +undo;
      const val4 = +time;
      var ptr0 = isLikeNone(author) ? 0 : passStringToWasm0(author, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      var len0 = WASM_VECTOR_LEN;
      const ret = wasm.coredocument_merge(this.__wbg_ptr, other.__wbg_ptr, ptr0, len0, val2, val3, val4);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return ret[0] >>> 0;
    }
    /**
     * As JSON, unless the last call gave the same ones. A server asks at every key, and they may be 64 KiB.
     * @returns {string | undefined}
     */
    newProperties() {
      const ret = wasm.coredocument_newProperties(this.__wbg_ptr);
      let v1;
      if (ret[0] !== 0) {
        v1 = getStringFromWasm0(ret[0], ret[1]);
        wasm.__wbindgen_free(ret[0], ret[1] * 1, 1);
      }
      return v1;
    }
    /**
     * @param {boolean} events
     * @param {boolean} local_changes
     * @param {boolean} remote_changes
     */
    observe(events, local_changes, remote_changes) {
      wasm.coredocument_observe(this.__wbg_ptr, events, local_changes, remote_changes);
    }
    /**
     * The patch from `serial` to the present, or null if the window does not reach back to it.
     * @param {number} serial
     * @returns {number}
     */
    patchSince(serial) {
      const ret = wasm.coredocument_patchSince(this.__wbg_ptr, serial);
      return ret >>> 0;
    }
    /**
     * @returns {number}
     */
    period() {
      const ret = wasm.coredocument_period(this.__wbg_ptr);
      return ret >>> 0;
    }
    /**
     * @param {number} serial
     * @param {string} label
     */
    pin(serial, label) {
      const val2 = +serial;
      const ptr0 = passStringToWasm0(label, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.coredocument_pin(this.__wbg_ptr, val2, ptr0, len0);
      if (ret[1]) {
        throw takeFromExternrefTable0(ret[0]);
      }
    }
    /**
     * As JSON.
     * @param {number} serial
     * @returns {string}
     */
    propertiesAt(serial) {
      let deferred2_0;
      let deferred2_1;
      try {
        const ret = wasm.coredocument_propertiesAt(this.__wbg_ptr, serial);
        var ptr1 = ret[0];
        var len1 = ret[1];
        if (ret[3]) {
          ptr1 = 0;
          len1 = 0;
          throw takeFromExternrefTable0(ret[2]);
        }
        deferred2_0 = ptr1;
        deferred2_1 = len1;
        return getStringFromWasm0(ptr1, len1);
      } finally {
        wasm.__wbindgen_free(deferred2_0, deferred2_1, 1);
      }
    }
    /**
     * @param {Uint32Array | number[]} numbers
     * @param {string} text
     * @param {number} base
     * @param {string} side
     * @returns {number}
     */
    rebase(numbers, text, base, side) {
      const val4 = +base;
      let ptr0, len0, ptr1, len1, ptr2, len2;
      try {
        ptr0 = passArray32ToWasm0(numbers, wasm.__wbindgen_malloc);
        len0 = WASM_VECTOR_LEN;
        ptr1 = passStringToWasm0(text, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        len1 = WASM_VECTOR_LEN;
        ptr2 = passStringToWasm0(side, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        len2 = WASM_VECTOR_LEN;
      } catch (e) {
        if (ptr2) {
          wasm.__wbindgen_free(ptr2, len2 * 1, 1);
        }
        if (ptr1) {
          wasm.__wbindgen_free(ptr1, len1 * 1, 1);
        }
        if (ptr0) {
          wasm.__wbindgen_free(ptr0, len0 * 4, 4);
        }
        throw e;
      }
      const ret = wasm.coredocument_rebase(this.__wbg_ptr, ptr0, len0, ptr1, len1, val4, ptr2, len2);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return ret[0] >>> 0;
    }
    /**
     * `offline` is when the first and the last of its edits were made.
     * @param {Uint8Array | number[]} bytes
     * @param {string | null | undefined} author
     * @param {boolean} wait
     * @param {boolean} strict
     * @param {boolean} landmark
     * @param {number} access
     * @param {Float64Array | number[] | null | undefined} offline
     * @param {number} time
     */
    receive(bytes, author, wait, strict, landmark, access, offline, time) {
      const val4 = +wait;
      const val5 = +strict;
      const val6 = +landmark;
      const val7 = +access;
      const val8 = +time;
      let ptr0, len0, ptr1, len1, ptr2, len2;
      try {
        ptr0 = passArray8ToWasm0(bytes, wasm.__wbindgen_malloc);
        len0 = WASM_VECTOR_LEN;
        ptr1 = isLikeNone(author) ? 0 : passStringToWasm0(author, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        len1 = WASM_VECTOR_LEN;
        ptr2 = isLikeNone(offline) ? 0 : passArrayF64ToWasm0(offline, wasm.__wbindgen_malloc);
        len2 = WASM_VECTOR_LEN;
      } catch (e) {
        if (ptr2) {
          wasm.__wbindgen_free(ptr2, len2 * 8, 8);
        }
        if (ptr1) {
          wasm.__wbindgen_free(ptr1, len1 * 1, 1);
        }
        if (ptr0) {
          wasm.__wbindgen_free(ptr0, len0 * 1, 1);
        }
        throw e;
      }
      const ret = wasm.coredocument_receive(this.__wbg_ptr, ptr0, len0, ptr1, len1, val4, val5, val6, val7, ptr2, len2, val8);
      if (ret[1]) {
        throw takeFromExternrefTable0(ret[0]);
      }
    }
    /**
     * @returns {Array<any>}
     */
    recentChanges() {
      const ret = wasm.coredocument_recentChanges(this.__wbg_ptr);
      return ret;
    }
    /**
     * @param {number} now
     * @returns {boolean}
     */
    redo(now) {
      const ret = wasm.coredocument_redo(this.__wbg_ptr, now);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return ret[0] !== 0;
    }
    /**
     * @param {string} id
     * @param {number} now
     */
    removeSpan(id, now) {
      const val2 = +now;
      const ptr0 = passStringToWasm0(id, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.coredocument_removeSpan(this.__wbg_ptr, ptr0, len0, val2);
      if (ret[1]) {
        throw takeFromExternrefTable0(ret[0]);
      }
    }
    /**
     * @param {number} serial
     * @returns {CoreVersion}
     */
    restorable(serial) {
      const ret = wasm.coredocument_restorable(this.__wbg_ptr, serial);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return CoreVersion.__wrap(ret[0]);
    }
    /**
     * `bounds` are the start and the end of each passage. Without any, all of the version is restored, and without
     * the last end that passage runs to the version's.
     * @param {CoreVersion} version
     * @param {Uint32Array | number[]} bounds
     * @param {boolean} replaces
     * @param {number} now
     */
    restore(version, bounds, replaces, now) {
      const val3 = +replaces;
      const val4 = +now;
      let ptr0, ptr1, len1;
      try {
        _assertClass(version, CoreVersion);
        ptr0 = version.__destroy_into_raw();
        ptr1 = passArray32ToWasm0(bounds, wasm.__wbindgen_malloc);
        len1 = WASM_VECTOR_LEN;
      } catch (e) {
        if (ptr1) {
          wasm.__wbindgen_free(ptr1, len1 * 4, 4);
        }
        if (ptr0) wasm.__wbg_coreversion_free(ptr0, 1);
        throw e;
      }
      const ret = wasm.coredocument_restore(this.__wbg_ptr, ptr0, ptr1, len1, val3, val4);
      if (ret[1]) {
        throw takeFromExternrefTable0(ret[0]);
      }
    }
    /**
     * @param {number} step
     * @param {number} now
     */
    revertStep(step, now) {
      const ret = wasm.coredocument_revertStep(this.__wbg_ptr, step, now);
      if (ret[1]) {
        throw takeFromExternrefTable0(ret[0]);
      }
    }
    /**
     * @param {number} serial
     * @param {number} now
     */
    revert(serial, now) {
      const ret = wasm.coredocument_revert(this.__wbg_ptr, serial, now);
      if (ret[1]) {
        throw takeFromExternrefTable0(ret[0]);
      }
    }
    /**
     * @returns {Uint8Array}
     */
    saveUndo() {
      const ret = wasm.coredocument_saveUndo(this.__wbg_ptr);
      if (ret[3]) {
        throw takeFromExternrefTable0(ret[2]);
      }
      var v1 = getArrayU8FromWasm0(ret[0], ret[1]).slice();
      wasm.__wbindgen_free(ret[0], ret[1] * 1, 1);
      return v1;
    }
    /**
     * @param {boolean} history
     * @param {boolean} undo
     * @param {boolean} window
     * @param {number} format
     * @returns {Uint8Array}
     */
    save(history, undo, window, format) {
      const ret = wasm.coredocument_save(this.__wbg_ptr, history, undo, window, format);
      if (ret[3]) {
        throw takeFromExternrefTable0(ret[2]);
      }
      var v1 = getArrayU8FromWasm0(ret[0], ret[1]).slice();
      wasm.__wbindgen_free(ret[0], ret[1] * 1, 1);
      return v1;
    }
    /**
     * @returns {number}
     */
    serial() {
      const ret = wasm.coredocument_serial(this.__wbg_ptr);
      return ret;
    }
    /**
     * @param {string} name
     */
    setAuthor(name) {
      const ptr0 = passStringToWasm0(name, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.coredocument_setAuthor(this.__wbg_ptr, ptr0, len0);
      if (ret[1]) {
        throw takeFromExternrefTable0(ret[0]);
      }
    }
    /**
     * @param {number} max_length
     */
    setMaxLength(max_length) {
      wasm.coredocument_setMaxLength(this.__wbg_ptr, max_length);
    }
    /**
     * @param {string[]} entries
     * @param {number} grouping
     * @param {number} now
     */
    setProperties(entries, grouping, now) {
      const val2 = +grouping;
      const val3 = +now;
      const ptr0 = passArrayJsValueToWasm0(entries, wasm.__wbindgen_malloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.coredocument_setProperties(this.__wbg_ptr, ptr0, len0, val2, val3);
      if (ret[1]) {
        throw takeFromExternrefTable0(ret[0]);
      }
    }
    /**
     * @param {string} id
     * @param {number} now
     */
    sign(id, now) {
      const val2 = +now;
      const ptr0 = passStringToWasm0(id, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.coredocument_sign(this.__wbg_ptr, ptr0, len0, val2);
      if (ret[1]) {
        throw takeFromExternrefTable0(ret[0]);
      }
    }
    /**
     * @param {number} start
     * @param {number} end
     * @returns {string}
     */
    slice(start, end) {
      let deferred2_0;
      let deferred2_1;
      try {
        const ret = wasm.coredocument_slice(this.__wbg_ptr, start, end);
        var ptr1 = ret[0];
        var len1 = ret[1];
        if (ret[3]) {
          ptr1 = 0;
          len1 = 0;
          throw takeFromExternrefTable0(ret[2]);
        }
        deferred2_0 = ptr1;
        deferred2_1 = len1;
        return getStringFromWasm0(ptr1, len1);
      } finally {
        wasm.__wbindgen_free(deferred2_0, deferred2_1, 1);
      }
    }
    /**
     * @param {string} id
     * @returns {any}
     */
    spanAttributes(id) {
      const ptr0 = passStringToWasm0(id, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.coredocument_spanAttributes(this.__wbg_ptr, ptr0, len0);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return takeFromExternrefTable0(ret[0]);
    }
    /**
     * @param {string} id
     * @returns {string}
     */
    spanAuthor(id) {
      let deferred3_0;
      let deferred3_1;
      try {
        const ptr0 = passStringToWasm0(id, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        const len0 = WASM_VECTOR_LEN;
        const ret = wasm.coredocument_spanAuthor(this.__wbg_ptr, ptr0, len0);
        var ptr2 = ret[0];
        var len2 = ret[1];
        if (ret[3]) {
          ptr2 = 0;
          len2 = 0;
          throw takeFromExternrefTable0(ret[2]);
        }
        deferred3_0 = ptr2;
        deferred3_1 = len2;
        return getStringFromWasm0(ptr2, len2);
      } finally {
        wasm.__wbindgen_free(deferred3_0, deferred3_1, 1);
      }
    }
    /**
     * @param {string} id
     * @returns {any}
     */
    span(id) {
      const ptr0 = passStringToWasm0(id, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.coredocument_span(this.__wbg_ptr, ptr0, len0);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return takeFromExternrefTable0(ret[0]);
    }
    /**
     * @param {number} start
     * @param {number} end
     * @returns {string[]}
     */
    spans(start, end) {
      const ret = wasm.coredocument_spans(this.__wbg_ptr, start, end);
      if (ret[3]) {
        throw takeFromExternrefTable0(ret[2]);
      }
      var v1 = getArrayJsValueFromWasm0(ret[0], ret[1]);
      wasm.__wbindgen_free(ret[0], ret[1] * 4, 4);
      return v1;
    }
    /**
     * `splice` for one unit, or none if it is negative. It takes and gives only numbers, which engines call
     * fastest. False if it was refused, and then `splice` says why.
     * @param {number} start
     * @param {number} end
     * @param {number} unit
     * @param {number} grouping
     * @param {number} now
     * @returns {boolean}
     */
    spliceUnit(start, end, unit, grouping, now) {
      const ret = wasm.coredocument_spliceUnit(this.__wbg_ptr, start, end, unit, grouping, now);
      return ret !== 0;
    }
    /**
     * @param {number} start
     * @param {number} end
     * @param {string} text
     * @param {number} grouping
     * @param {number} now
     */
    splice(start, end, text, grouping, now) {
      const val2 = +start;
      const val3 = +end;
      const val4 = +grouping;
      const val5 = +now;
      const ptr0 = passStringToWasm0(text, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.coredocument_splice(this.__wbg_ptr, val2, val3, ptr0, len0, val4, val5);
      if (ret[1]) {
        throw takeFromExternrefTable0(ret[0]);
      }
    }
    /**
     * @returns {Array<any>}
     */
    stacks() {
      const ret = wasm.coredocument_stacks(this.__wbg_ptr);
      return ret;
    }
    /**
     * @param {number} start
     * @param {number} end
     * @returns {Array<any>}
     */
    suggestions(start, end) {
      const ret = wasm.coredocument_suggestions(this.__wbg_ptr, start, end);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return takeFromExternrefTable0(ret[0]);
    }
    /**
     * The patch that put the deleted text back at the last `endSuggestion`. It is given once.
     * @returns {number}
     */
    takeStruck() {
      const ret = wasm.coredocument_takeStruck(this.__wbg_ptr);
      return ret >>> 0;
    }
    /**
     * @param {number} serial
     * @returns {string}
     */
    textAt(serial) {
      let deferred2_0;
      let deferred2_1;
      try {
        const ret = wasm.coredocument_textAt(this.__wbg_ptr, serial);
        var ptr1 = ret[0];
        var len1 = ret[1];
        if (ret[3]) {
          ptr1 = 0;
          len1 = 0;
          throw takeFromExternrefTable0(ret[2]);
        }
        deferred2_0 = ptr1;
        deferred2_1 = len1;
        return getStringFromWasm0(ptr1, len1);
      } finally {
        wasm.__wbindgen_free(deferred2_0, deferred2_1, 1);
      }
    }
    /**
     * @returns {string}
     */
    text() {
      let deferred1_0;
      let deferred1_1;
      try {
        const ret = wasm.coredocument_text(this.__wbg_ptr);
        deferred1_0 = ret[0];
        deferred1_1 = ret[1];
        return getStringFromWasm0(ret[0], ret[1]);
      } finally {
        wasm.__wbindgen_free(deferred1_0, deferred1_1, 1);
      }
    }
    /**
     * @param {number} max_units
     */
    thin(max_units) {
      const ret = wasm.coredocument_thin(this.__wbg_ptr, max_units);
      if (ret[1]) {
        throw takeFromExternrefTable0(ret[0]);
      }
    }
    /**
     * @param {number} now
     * @returns {boolean}
     */
    undo(now) {
      const ret = wasm.coredocument_undo(this.__wbg_ptr, now);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return ret[0] !== 0;
    }
    /**
     * @param {number} serial
     */
    unpin(serial) {
      const ret = wasm.coredocument_unpin(this.__wbg_ptr, serial);
      if (ret[1]) {
        throw takeFromExternrefTable0(ret[0]);
      }
    }
    /**
     * @param {string} id
     * @param {string[]} entries
     * @param {string[]} removed
     * @param {number} now
     */
    updateSpan(id, entries, removed, now) {
      const val4 = +now;
      let ptr0, len0, ptr1, len1, ptr2, len2;
      try {
        ptr0 = passStringToWasm0(id, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        len0 = WASM_VECTOR_LEN;
        ptr1 = passArrayJsValueToWasm0(entries, wasm.__wbindgen_malloc);
        len1 = WASM_VECTOR_LEN;
        ptr2 = passArrayJsValueToWasm0(removed, wasm.__wbindgen_malloc);
        len2 = WASM_VECTOR_LEN;
      } catch (e) {
        if (ptr2) {
          wasm.__externref_drop_slice(ptr2, len2);
          wasm.__wbindgen_free(ptr2, len2 * 4, 4);
        }
        if (ptr1) {
          wasm.__externref_drop_slice(ptr1, len1);
          wasm.__wbindgen_free(ptr1, len1 * 4, 4);
        }
        if (ptr0) {
          wasm.__wbindgen_free(ptr0, len0 * 1, 1);
        }
        throw e;
      }
      const ret = wasm.coredocument_updateSpan(this.__wbg_ptr, ptr0, len0, ptr1, len1, ptr2, len2, val4);
      if (ret[1]) {
        throw takeFromExternrefTable0(ret[0]);
      }
    }
    /**
     * @param {boolean} largest
     * @returns {number}
     */
    valueBytes(largest) {
      const ret = wasm.coredocument_valueBytes(this.__wbg_ptr, largest);
      return ret;
    }
    /**
     * @param {number} time
     * @returns {number | undefined}
     */
    versionAt(time) {
      const ret = wasm.coredocument_versionAt(this.__wbg_ptr, time);
      return ret[0] === 0 ? void 0 : ret[1];
    }
    /**
     * @returns {Array<any>}
     */
    versionIds() {
      const ret = wasm.coredocument_versionIds(this.__wbg_ptr);
      return ret;
    }
    /**
     * @returns {Array<any>}
     */
    versions() {
      const ret = wasm.coredocument_versions(this.__wbg_ptr);
      return ret;
    }
    /**
     * @returns {number}
     */
    waitingChanges() {
      const ret = wasm.coredocument_waitingChanges(this.__wbg_ptr);
      return ret >>> 0;
    }
  }
  if (Symbol.dispose) CoreDocument.prototype[Symbol.dispose] = CoreDocument.prototype.free;
  class CoreHistory {
    static __wrap(ptr) {
      const obj = Object.create(CoreHistory.prototype);
      obj.__wbg_ptr = ptr;
      CoreHistoryFinalization.register(obj, obj.__wbg_ptr, obj);
      return obj;
    }
    __destroy_into_raw() {
      const ptr = this.__wbg_ptr;
      this.__wbg_ptr = 0;
      CoreHistoryFinalization.unregister(this);
      return ptr;
    }
    free() {
      const ptr = this.__destroy_into_raw();
      wasm.__wbg_corehistory_free(ptr, 0);
    }
    /**
     * @param {number} from
     * @param {number} to
     * @returns {Array<any>}
     */
    compare(from, to) {
      const ret = wasm.corehistory_compare(this.__wbg_ptr, from, to);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return takeFromExternrefTable0(ret[0]);
    }
    /**
     * @param {string} initial
     * @param {any} options
     * @returns {CoreHistory}
     */
    static create(initial, options) {
      const ptr0 = passStringToWasm0(initial, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.corehistory_create(ptr0, len0, options);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return CoreHistory.__wrap(ret[0]);
    }
    /**
     * @returns {Uint8Array}
     */
    dehydrate() {
      const ret = wasm.corehistory_dehydrate(this.__wbg_ptr);
      if (ret[3]) {
        throw takeFromExternrefTable0(ret[2]);
      }
      var v1 = getArrayU8FromWasm0(ret[0], ret[1]).slice();
      wasm.__wbindgen_free(ret[0], ret[1] * 1, 1);
      return v1;
    }
    /**
     * @param {number} from
     * @param {number} to
     * @returns {number}
     */
    diff(from, to) {
      const ret = wasm.corehistory_diff(this.__wbg_ptr, from, to);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return ret[0] >>> 0;
    }
    /**
     * @returns {Array<any>}
     */
    findDeleted() {
      const ret = wasm.corehistory_findDeleted(this.__wbg_ptr);
      return ret;
    }
    /**
     * @param {number} time
     * @returns {number}
     */
    firstSince(time) {
      const ret = wasm.corehistory_firstSince(this.__wbg_ptr, time);
      return ret;
    }
    /**
     * @param {Float64Array | number[]} serials
     * @param {number} before
     */
    forget(serials, before) {
      const val2 = +before;
      const ptr0 = passArrayF64ToWasm0(serials, wasm.__wbindgen_malloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.corehistory_forget(this.__wbg_ptr, ptr0, len0, val2);
      if (ret[1]) {
        throw takeFromExternrefTable0(ret[0]);
      }
    }
    /**
     * @returns {Array<any>}
     */
    landmarks() {
      const ret = wasm.corehistory_landmarks(this.__wbg_ptr);
      return ret;
    }
    /**
     * @returns {number}
     */
    period() {
      const ret = wasm.corehistory_period(this.__wbg_ptr);
      return ret >>> 0;
    }
    /**
     * @param {number} serial
     * @param {string} label
     */
    pin(serial, label) {
      const val2 = +serial;
      const ptr0 = passStringToWasm0(label, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.corehistory_pin(this.__wbg_ptr, val2, ptr0, len0);
      if (ret[1]) {
        throw takeFromExternrefTable0(ret[0]);
      }
    }
    /**
     * @param {Uint32Array | number[]} numbers
     * @param {string} text
     * @param {number} now
     * @returns {number}
     */
    push(numbers, text, now) {
      const val3 = +now;
      let ptr0, len0, ptr1, len1;
      try {
        ptr0 = passArray32ToWasm0(numbers, wasm.__wbindgen_malloc);
        len0 = WASM_VECTOR_LEN;
        ptr1 = passStringToWasm0(text, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        len1 = WASM_VECTOR_LEN;
      } catch (e) {
        if (ptr1) {
          wasm.__wbindgen_free(ptr1, len1 * 1, 1);
        }
        if (ptr0) {
          wasm.__wbindgen_free(ptr0, len0 * 4, 4);
        }
        throw e;
      }
      const ret = wasm.corehistory_push(this.__wbg_ptr, ptr0, len0, ptr1, len1, val3);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return ret[0];
    }
    /**
     * @param {Uint8Array | number[]} bytes
     * @param {any} options
     * @returns {CoreHistory}
     */
    static rehydrate(bytes, options) {
      const ptr0 = passArray8ToWasm0(bytes, wasm.__wbindgen_malloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.corehistory_rehydrate(ptr0, len0, options);
      if (ret[2]) {
        throw takeFromExternrefTable0(ret[1]);
      }
      return CoreHistory.__wrap(ret[0]);
    }
    /**
     * @returns {number}
     */
    serial() {
      const ret = wasm.corehistory_serial(this.__wbg_ptr);
      return ret;
    }
    /**
     * @returns {Array<any>}
     */
    stacks() {
      const ret = wasm.corehistory_stacks(this.__wbg_ptr);
      return ret;
    }
    /**
     * @param {number} serial
     * @returns {string}
     */
    textAt(serial) {
      let deferred2_0;
      let deferred2_1;
      try {
        const ret = wasm.corehistory_textAt(this.__wbg_ptr, serial);
        var ptr1 = ret[0];
        var len1 = ret[1];
        if (ret[3]) {
          ptr1 = 0;
          len1 = 0;
          throw takeFromExternrefTable0(ret[2]);
        }
        deferred2_0 = ptr1;
        deferred2_1 = len1;
        return getStringFromWasm0(ptr1, len1);
      } finally {
        wasm.__wbindgen_free(deferred2_0, deferred2_1, 1);
      }
    }
    /**
     * @returns {string}
     */
    text() {
      let deferred1_0;
      let deferred1_1;
      try {
        const ret = wasm.corehistory_text(this.__wbg_ptr);
        deferred1_0 = ret[0];
        deferred1_1 = ret[1];
        return getStringFromWasm0(ret[0], ret[1]);
      } finally {
        wasm.__wbindgen_free(deferred1_0, deferred1_1, 1);
      }
    }
    /**
     * @param {number} max_units
     */
    thin(max_units) {
      wasm.corehistory_thin(this.__wbg_ptr, max_units);
    }
    /**
     * @param {number} serial
     */
    unpin(serial) {
      wasm.corehistory_unpin(this.__wbg_ptr, serial);
    }
    /**
     * @param {number} time
     * @returns {number | undefined}
     */
    versionAt(time) {
      const ret = wasm.corehistory_versionAt(this.__wbg_ptr, time);
      return ret[0] === 0 ? void 0 : ret[1];
    }
    /**
     * @returns {Array<any>}
     */
    versions() {
      const ret = wasm.corehistory_versions(this.__wbg_ptr);
      return ret;
    }
  }
  if (Symbol.dispose) CoreHistory.prototype[Symbol.dispose] = CoreHistory.prototype.free;
  class CoreVersion {
    static __wrap(ptr) {
      const obj = Object.create(CoreVersion.prototype);
      obj.__wbg_ptr = ptr;
      CoreVersionFinalization.register(obj, obj.__wbg_ptr, obj);
      return obj;
    }
    __destroy_into_raw() {
      const ptr = this.__wbg_ptr;
      this.__wbg_ptr = 0;
      CoreVersionFinalization.unregister(this);
      return ptr;
    }
    free() {
      const ptr = this.__destroy_into_raw();
      wasm.__wbg_coreversion_free(ptr, 0);
    }
  }
  if (Symbol.dispose) CoreVersion.prototype[Symbol.dispose] = CoreVersion.prototype.free;
  function attachHost(host) {
    wasm.attachHost(host);
  }
  function bytesInUse() {
    const ret = wasm.bytesInUse();
    return ret >>> 0;
  }
  function combineChanges(changes) {
    const ptr0 = passArrayJsValueToWasm0(changes, wasm.__wbindgen_malloc);
    const len0 = WASM_VECTOR_LEN;
    const ret = wasm.combineChanges(ptr0, len0);
    if (ret[3]) {
      throw takeFromExternrefTable0(ret[2]);
    }
    var v2 = getArrayU8FromWasm0(ret[0], ret[1]).slice();
    wasm.__wbindgen_free(ret[0], ret[1] * 1, 1);
    return v2;
  }
  function composePatches(numbers, text, next_numbers, next_text) {
    let ptr0, len0, ptr1, len1, ptr2, len2, ptr3, len3;
    try {
      ptr0 = passArray32ToWasm0(numbers, wasm.__wbindgen_malloc);
      len0 = WASM_VECTOR_LEN;
      ptr1 = passStringToWasm0(text, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      len1 = WASM_VECTOR_LEN;
      ptr2 = passArray32ToWasm0(next_numbers, wasm.__wbindgen_malloc);
      len2 = WASM_VECTOR_LEN;
      ptr3 = passStringToWasm0(next_text, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      len3 = WASM_VECTOR_LEN;
    } catch (e) {
      if (ptr3) {
        wasm.__wbindgen_free(ptr3, len3 * 1, 1);
      }
      if (ptr2) {
        wasm.__wbindgen_free(ptr2, len2 * 4, 4);
      }
      if (ptr1) {
        wasm.__wbindgen_free(ptr1, len1 * 1, 1);
      }
      if (ptr0) {
        wasm.__wbindgen_free(ptr0, len0 * 4, 4);
      }
      throw e;
    }
    const ret = wasm.composePatches(ptr0, len0, ptr1, len1, ptr2, len2, ptr3, len3);
    if (ret[2]) {
      throw takeFromExternrefTable0(ret[1]);
    }
    return ret[0] >>> 0;
  }
  function countCombinable(changes) {
    const ptr0 = passArrayJsValueToWasm0(changes, wasm.__wbindgen_malloc);
    const len0 = WASM_VECTOR_LEN;
    const ret = wasm.countCombinable(ptr0, len0);
    if (ret[2]) {
      throw takeFromExternrefTable0(ret[1]);
    }
    return ret[0] >>> 0;
  }
  function countOperations(change) {
    const ptr0 = passArray8ToWasm0(change, wasm.__wbindgen_malloc);
    const len0 = WASM_VECTOR_LEN;
    const ret = wasm.countOperations(ptr0, len0);
    if (ret[2]) {
      throw takeFromExternrefTable0(ret[1]);
    }
    return ret[0] >>> 0;
  }
  function diffLines(old, old_labels, _new, new_labels) {
    let ptr0, len0, ptr1, len1, ptr2, len2, ptr3, len3;
    try {
      ptr0 = passStringToWasm0(old, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      len0 = WASM_VECTOR_LEN;
      ptr1 = passArray32ToWasm0(old_labels, wasm.__wbindgen_malloc);
      len1 = WASM_VECTOR_LEN;
      ptr2 = passStringToWasm0(_new, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      len2 = WASM_VECTOR_LEN;
      ptr3 = passArray32ToWasm0(new_labels, wasm.__wbindgen_malloc);
      len3 = WASM_VECTOR_LEN;
    } catch (e) {
      if (ptr3) {
        wasm.__wbindgen_free(ptr3, len3 * 4, 4);
      }
      if (ptr2) {
        wasm.__wbindgen_free(ptr2, len2 * 1, 1);
      }
      if (ptr1) {
        wasm.__wbindgen_free(ptr1, len1 * 4, 4);
      }
      if (ptr0) {
        wasm.__wbindgen_free(ptr0, len0 * 1, 1);
      }
      throw e;
    }
    const ret = wasm.diffLines(ptr0, len0, ptr1, len1, ptr2, len2, ptr3, len3);
    return ret >>> 0;
  }
  function diffTexts(old, _new) {
    let ptr0, len0, ptr1, len1;
    try {
      ptr0 = passStringToWasm0(old, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      len0 = WASM_VECTOR_LEN;
      ptr1 = passStringToWasm0(_new, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      len1 = WASM_VECTOR_LEN;
    } catch (e) {
      if (ptr1) {
        wasm.__wbindgen_free(ptr1, len1 * 1, 1);
      }
      if (ptr0) {
        wasm.__wbindgen_free(ptr0, len0 * 1, 1);
      }
      throw e;
    }
    const ret = wasm.diffTexts(ptr0, len0, ptr1, len1);
    return ret >>> 0;
  }
  function identifyContainers(paths, count) {
    let deferred3_0;
    let deferred3_1;
    try {
      const val2 = +count;
      const ptr0 = passStringToWasm0(paths, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      const len0 = WASM_VECTOR_LEN;
      const ret = wasm.identifyContainers(ptr0, len0, val2);
      deferred3_0 = ret[0];
      deferred3_1 = ret[1];
      return getStringFromWasm0(ret[0], ret[1]);
    } finally {
      wasm.__wbindgen_free(deferred3_0, deferred3_1, 1);
    }
  }
  function invertPatch(numbers, text, old) {
    let ptr0, len0, ptr1, len1, ptr2, len2;
    try {
      ptr0 = passArray32ToWasm0(numbers, wasm.__wbindgen_malloc);
      len0 = WASM_VECTOR_LEN;
      ptr1 = passStringToWasm0(text, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      len1 = WASM_VECTOR_LEN;
      ptr2 = passStringToWasm0(old, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      len2 = WASM_VECTOR_LEN;
    } catch (e) {
      if (ptr2) {
        wasm.__wbindgen_free(ptr2, len2 * 1, 1);
      }
      if (ptr1) {
        wasm.__wbindgen_free(ptr1, len1 * 1, 1);
      }
      if (ptr0) {
        wasm.__wbindgen_free(ptr0, len0 * 4, 4);
      }
      throw e;
    }
    const ret = wasm.invertPatch(ptr0, len0, ptr1, len1, ptr2, len2);
    if (ret[2]) {
      throw takeFromExternrefTable0(ret[1]);
    }
    return ret[0] >>> 0;
  }
  function limitWork(bytes_in_use, line_values) {
    wasm.limitWork(bytes_in_use, line_values);
  }
  function transformPatch(numbers, text, over_numbers, over_text, side) {
    let ptr0, len0, ptr1, len1, ptr2, len2, ptr3, len3, ptr4, len4;
    try {
      ptr0 = passArray32ToWasm0(numbers, wasm.__wbindgen_malloc);
      len0 = WASM_VECTOR_LEN;
      ptr1 = passStringToWasm0(text, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      len1 = WASM_VECTOR_LEN;
      ptr2 = passArray32ToWasm0(over_numbers, wasm.__wbindgen_malloc);
      len2 = WASM_VECTOR_LEN;
      ptr3 = passStringToWasm0(over_text, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      len3 = WASM_VECTOR_LEN;
      ptr4 = passStringToWasm0(side, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
      len4 = WASM_VECTOR_LEN;
    } catch (e) {
      if (ptr4) {
        wasm.__wbindgen_free(ptr4, len4 * 1, 1);
      }
      if (ptr3) {
        wasm.__wbindgen_free(ptr3, len3 * 1, 1);
      }
      if (ptr2) {
        wasm.__wbindgen_free(ptr2, len2 * 4, 4);
      }
      if (ptr1) {
        wasm.__wbindgen_free(ptr1, len1 * 1, 1);
      }
      if (ptr0) {
        wasm.__wbindgen_free(ptr0, len0 * 4, 4);
      }
      throw e;
    }
    const ret = wasm.transformPatch(ptr0, len0, ptr1, len1, ptr2, len2, ptr3, len3, ptr4, len4);
    if (ret[2]) {
      throw takeFromExternrefTable0(ret[1]);
    }
    return ret[0] >>> 0;
  }
  function unpackedBytes(save) {
    const ptr0 = passArray8ToWasm0(save, wasm.__wbindgen_malloc);
    const len0 = WASM_VECTOR_LEN;
    const ret = wasm.unpackedBytes(ptr0, len0);
    if (ret[3]) {
      throw takeFromExternrefTable0(ret[2]);
    }
    var v2 = getArrayU32FromWasm0(ret[0], ret[1]).slice();
    wasm.__wbindgen_free(ret[0], ret[1] * 4, 4);
    return v2;
  }
  function __wbg___wbindgen_number_get_934b640d0889af78(arg0, arg1) {
    const obj = arg1;
    const ret = typeof obj === "number" ? obj : void 0;
    getDataViewMemory0().setFloat64((arg0 >>> 0) + 8 * 1, isLikeNone(ret) ? 0 : ret, true);
    getDataViewMemory0().setInt32((arg0 >>> 0) + 4 * 0, !isLikeNone(ret), true);
  }
  function __wbg___wbindgen_string_get_7ce8eee7fd327545(arg0, arg1) {
    const obj = arg1;
    const ret = typeof obj === "string" ? obj : void 0;
    var ptr1 = isLikeNone(ret) ? 0 : passStringToWasm0(ret, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
    var len1 = WASM_VECTOR_LEN;
    getDataViewMemory0().setInt32((arg0 >>> 0) + 4 * 1, len1, true);
    getDataViewMemory0().setInt32((arg0 >>> 0) + 4 * 0, ptr1, true);
  }
  function __wbg___wbindgen_throw_4c88d8bf264fd984(arg0, arg1) {
    throw new Error(getStringFromWasm0(arg0, arg1));
  }
  function __wbg_createError_fdedc7565b0f9182(arg0, arg1, arg2, arg3, arg4) {
    const ret = arg0.createError(getStringFromWasm0(arg1, arg2), getStringFromWasm0(arg3, arg4));
    return ret;
  }
  function __wbg_error_757e9472f8410341(arg0, arg1) {
    let deferred0_0;
    let deferred0_1;
    try {
      deferred0_0 = arg0;
      deferred0_1 = arg1;
      console.error(getStringFromWasm0(arg0, arg1));
    } finally {
      wasm.__wbindgen_free(deferred0_0, deferred0_1, 1);
    }
  }
  function __wbg_get_2080c49015e35254() {
    return handleError(function(arg0, arg1) {
      const ret = Reflect.get(arg0, arg1);
      return ret;
    }, arguments);
  }
  function __wbg_length_186163212ffe79c3(arg0) {
    const ret = arg0.length;
    return ret;
  }
  function __wbg_new_37eb45aaf5eeb820() {
    const ret = new Array();
    return ret;
  }
  function __wbg_new_bb74001155cb8ca8() {
    const ret = new Error();
    return ret;
  }
  function __wbg_parse_c3f72b5a24f83c01() {
    return handleError(function(arg0, arg1) {
      const ret = JSON.parse(getStringFromWasm0(arg0, arg1));
      return ret;
    }, arguments);
  }
  function __wbg_prototypesetcall_13162965d1fe7aa3(arg0, arg1, arg2) {
    Uint8Array.prototype.set.call(getArrayU8FromWasm0(arg0, arg1), arg2);
  }
  function __wbg_push_c9f4893fc209f768(arg0, arg1) {
    const ret = arg0.push(arg1);
    return ret;
  }
  function __wbg_stack_575c4e0918581b9c(arg0, arg1) {
    const ret = arg1.stack;
    const ptr1 = passStringToWasm0(ret, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
    const len1 = WASM_VECTOR_LEN;
    getDataViewMemory0().setInt32((arg0 >>> 0) + 4 * 1, len1, true);
    getDataViewMemory0().setInt32((arg0 >>> 0) + 4 * 0, ptr1, true);
  }
  function __wbg_throwOutOfMemory_9eafe0953c69532a(arg0, arg1) {
    arg0.throwOutOfMemory(arg1 >>> 0);
  }
  function __wbg_throwPanic_2b7cb498fb481c3b(arg0, arg1, arg2) {
    arg0.throwPanic(getStringFromWasm0(arg1, arg2));
  }
  function __wbindgen_generic_0000000000000001(arg0, arg1) {
    const ret = getStringFromWasm0(arg0, arg1);
    return ret;
  }
  function __wbindgen_init_externref_table() {
    const table = wasm.__wbindgen_externrefs;
    table.set(0, void 0);
    table.set(1024, void 0);
    table.set(1025, null);
    table.set(1026, true);
    table.set(1027, false);
  }
  const CoreDocumentFinalization = typeof FinalizationRegistry === "undefined" ? { register: () => {
  }, unregister: () => {
  } } : new FinalizationRegistry((ptr) => wasm.__wbg_coredocument_free(ptr, 1));
  const CoreHistoryFinalization = typeof FinalizationRegistry === "undefined" ? { register: () => {
  }, unregister: () => {
  } } : new FinalizationRegistry((ptr) => wasm.__wbg_corehistory_free(ptr, 1));
  const CoreVersionFinalization = typeof FinalizationRegistry === "undefined" ? { register: () => {
  }, unregister: () => {
  } } : new FinalizationRegistry((ptr) => wasm.__wbg_coreversion_free(ptr, 1));
  function addToExternrefTable0(obj) {
    const idx = wasm.__externref_table_alloc();
    wasm.__wbindgen_externrefs.set(idx, obj);
    return idx;
  }
  function _assertClass(instance, klass) {
    if (!(instance instanceof klass)) {
      throw new Error(`expected instance of ${klass.name}`);
    }
  }
  function getArrayJsValueFromWasm0(ptr, len) {
    ptr = ptr >>> 0;
    const mem = getDataViewMemory0();
    const result = [];
    for (let i = ptr; i < ptr + 4 * len; i += 4) {
      result.push(wasm.__wbindgen_externrefs.get(mem.getUint32(i, true)));
    }
    wasm.__externref_drop_slice(ptr, len);
    return result;
  }
  function getArrayU32FromWasm0(ptr, len) {
    ptr = ptr >>> 0;
    return getUint32ArrayMemory0().subarray(ptr / 4, ptr / 4 + len);
  }
  function getArrayU8FromWasm0(ptr, len) {
    ptr = ptr >>> 0;
    return getUint8ArrayMemory0().subarray(ptr / 1, ptr / 1 + len);
  }
  let cachedDataViewMemory0 = null;
  function getDataViewMemory0() {
    if (cachedDataViewMemory0 === null || cachedDataViewMemory0.buffer.detached === true || cachedDataViewMemory0.buffer.detached === void 0 && cachedDataViewMemory0.buffer !== wasm.memory.buffer) {
      cachedDataViewMemory0 = new DataView(wasm.memory.buffer);
    }
    return cachedDataViewMemory0;
  }
  let cachedFloat64ArrayMemory0 = null;
  function getFloat64ArrayMemory0() {
    if (cachedFloat64ArrayMemory0 === null || cachedFloat64ArrayMemory0.byteLength === 0) {
      cachedFloat64ArrayMemory0 = new Float64Array(wasm.memory.buffer);
    }
    return cachedFloat64ArrayMemory0;
  }
  function getStringFromWasm0(ptr, len) {
    ptr = ptr >>> 0;
    return decodeText(getUint8ArrayMemory0().subarray(ptr, ptr + len));
  }
  let cachedUint32ArrayMemory0 = null;
  function getUint32ArrayMemory0() {
    if (cachedUint32ArrayMemory0 === null || cachedUint32ArrayMemory0.byteLength === 0) {
      cachedUint32ArrayMemory0 = new Uint32Array(wasm.memory.buffer);
    }
    return cachedUint32ArrayMemory0;
  }
  let cachedUint8ArrayMemory0 = null;
  function getUint8ArrayMemory0() {
    if (cachedUint8ArrayMemory0 === null || cachedUint8ArrayMemory0.byteLength === 0) {
      cachedUint8ArrayMemory0 = new Uint8Array(wasm.memory.buffer);
    }
    return cachedUint8ArrayMemory0;
  }
  function handleError(f, args) {
    try {
      return f.apply(this, args);
    } catch (e) {
      const idx = addToExternrefTable0(e);
      wasm.__wbindgen_exn_store(idx);
    }
  }
  function isLikeNone(x) {
    return x === void 0 || x === null;
  }
  function passArray32ToWasm0(arg, malloc) {
    const ptr = malloc(arg.length * 4, 4) >>> 0;
    getUint32ArrayMemory0().set(arg, ptr / 4);
    WASM_VECTOR_LEN = arg.length;
    return ptr;
  }
  function passArray8ToWasm0(arg, malloc) {
    const ptr = malloc(arg.length * 1, 1) >>> 0;
    getUint8ArrayMemory0().set(arg, ptr / 1);
    WASM_VECTOR_LEN = arg.length;
    return ptr;
  }
  function passArrayF64ToWasm0(arg, malloc) {
    const ptr = malloc(arg.length * 8, 8) >>> 0;
    getFloat64ArrayMemory0().set(arg, ptr / 8);
    WASM_VECTOR_LEN = arg.length;
    return ptr;
  }
  function passArrayJsValueToWasm0(array, malloc) {
    const ptr = malloc(array.length * 4, 4) >>> 0;
    for (let i = 0; i < array.length; i++) {
      const add = addToExternrefTable0(array[i]);
      getDataViewMemory0().setUint32(ptr + 4 * i, add, true);
    }
    WASM_VECTOR_LEN = array.length;
    return ptr;
  }
  function passStringToWasm0(arg, malloc, realloc) {
    if (realloc === void 0) {
      const buf = cachedTextEncoder.encode(arg);
      const ptr2 = malloc(buf.length, 1) >>> 0;
      getUint8ArrayMemory0().subarray(ptr2, ptr2 + buf.length).set(buf);
      WASM_VECTOR_LEN = buf.length;
      return ptr2;
    }
    let len = arg.length;
    let ptr = malloc(len, 1) >>> 0;
    const mem = getUint8ArrayMemory0();
    let offset = 0;
    for (; offset < len; offset++) {
      const code = arg.charCodeAt(offset);
      if (code > 127) break;
      mem[ptr + offset] = code;
    }
    if (offset !== len) {
      if (offset !== 0) {
        arg = arg.slice(offset);
      }
      ptr = realloc(ptr, len, len = offset + arg.length * 3, 1) >>> 0;
      const view = getUint8ArrayMemory0().subarray(ptr + offset, ptr + len);
      const ret = cachedTextEncoder.encodeInto(arg, view);
      offset += ret.written;
      ptr = realloc(ptr, len, offset, 1) >>> 0;
    }
    WASM_VECTOR_LEN = offset;
    return ptr;
  }
  function takeFromExternrefTable0(idx) {
    const value = wasm.__wbindgen_externrefs.get(idx);
    wasm.__externref_table_dealloc(idx);
    return value;
  }
  let cachedTextDecoder = new TextDecoder("utf-8", { ignoreBOM: true });
  cachedTextDecoder.decode();
  const MAX_SAFARI_DECODE_BYTES = 2146435072;
  let numBytesDecoded = 0;
  function decodeText(bytes) {
    numBytesDecoded += bytes.length;
    if (numBytesDecoded >= MAX_SAFARI_DECODE_BYTES) {
      cachedTextDecoder = new TextDecoder("utf-8", { ignoreBOM: true });
      cachedTextDecoder.decode();
      numBytesDecoded = bytes.length;
    }
    return cachedTextDecoder.decode(bytes);
  }
  const cachedTextEncoder = new TextEncoder();
  if (!("encodeInto" in cachedTextEncoder)) {
    cachedTextEncoder.encodeInto = function(arg, view) {
      const buf = cachedTextEncoder.encode(arg);
      view.set(buf);
      return {
        read: arg.length,
        written: buf.length
      };
    };
  }
  let WASM_VECTOR_LEN = 0;
  let wasm;
  function __wbg_set_wasm(val) {
    wasm = val;
  }
  function forgetViews() {
    cachedDataViewMemory0 = cachedFloat64ArrayMemory0 = cachedUint32ArrayMemory0 = cachedUint8ArrayMemory0 = null;
  }
  return __toCommonJS(stdin_exports);
})();
return glue;
}

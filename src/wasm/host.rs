//! How errors, panics and a full memory reach JavaScript. `js/wasm/instance.ts` is the other side.

use std::cell::OnceCell;
use std::panic::PanicHookInfo;

use wasm_bindgen::prelude::*;

use crate::error::Error;

#[wasm_bindgen(typescript_custom_section)]
const HOST_TYPE: &str = "interface Host {
    createError(code: string, message: string): Error;
    throwPanic(message: string): never;
    throwOutOfMemory(neededBytes: number): never;
}";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "Host")]
    pub type Host;

    /// Makes the package's own error class, for the glue to throw.
    #[wasm_bindgen(method, js_name = createError)]
    fn create_error(this: &Host, code: &str, message: &str) -> JsValue;

    // These two end the call as a trap would, but say why.

    #[wasm_bindgen(method, js_name = throwPanic)]
    fn throw_panic(this: &Host, message: &str);

    #[wasm_bindgen(method, js_name = throwOutOfMemory)]
    fn throw_out_of_memory(this: &Host, needed_bytes: usize);
}

thread_local! {
    static HOST: OnceCell<Host> = const { OnceCell::new() };
}

#[wasm_bindgen(js_name = attachHost)]
pub fn attach_host(host: Host) {
    HOST.with(|cell| drop(cell.set(host)));
    std::panic::set_hook(Box::new(report_panic));
}

fn report_panic(panic: &PanicHookInfo) {
    console_error_panic_hook::hook(panic);
    with_host(|host| host.throw_panic(&panic.to_string().replace('\n', " ")));
}

/// For the allocator, so it allocates nothing.
#[cfg(target_arch = "wasm32")]
#[cold]
pub fn report_full_memory(needed_bytes: usize) {
    with_host(|host| host.throw_out_of_memory(needed_bytes));
}

impl From<Error> for JsValue {
    fn from(error: Error) -> JsValue {
        with_host(|host| host.create_error(error.code.name(), &error.message))
            .unwrap_or_else(|| error.message.into())
    }
}

/// None in the core's own tests, which attach no host.
fn with_host<T>(call: impl FnOnce(&Host) -> T) -> Option<T> {
    HOST.with(|host| host.get().map(call))
}

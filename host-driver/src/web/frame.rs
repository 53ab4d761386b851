//! The sandboxed iframe.

use wasm_bindgen::prelude::*;
use web_sys::{Element, HtmlIFrameElement, Url, Window};
use widget_api::{origin_of, web::Port};

use super::MountError;
use crate::{Bot, Config};

/// No top navigation, modals or downloads. Without `allow-same-origin` the widget's origin would
/// be `null`, which cannot be checked. With it, the sandbox holds only for another origin.
const SANDBOX: &str =
    "allow-scripts allow-same-origin allow-forms allow-popups allow-popups-to-escape-sandbox";

pub(super) struct Frame {
    iframe: HtmlIFrameElement,
    origin: String,
    widget_id: String,
    _on_load: Closure<dyn Fn()>,
}

impl Frame {
    pub(super) fn new(
        window: &Window,
        parent: &Element,
        bot: &Bot,
        config: &Config,
        on_load: impl Fn() + 'static,
    ) -> Result<Self, MountError> {
        let page = window.location().href().ok();
        let own_origin = page.as_deref().and_then(origin_of).ok_or(MountError::Page)?;
        // The origin alone: the page's path is none of the widget's business.
        let url = bot.widget_url(config, &format!("{own_origin}/")).ok_or(MountError::NoWidget)?;
        let origin = Url::new(&url).map_err(|_| MountError::NoWidget)?.origin();
        if origin == own_origin {
            return Err(MountError::SameOrigin);
        }
        let on_load = Closure::new(on_load);
        let iframe = insert(window, parent, &url, &bot.name).map_err(|_| MountError::Page)?;
        iframe.set_onload(Some(on_load.as_ref().unchecked_ref()));
        Ok(Self { iframe, origin, widget_id: config.widget_id.clone(), _on_load: on_load })
    }

    /// Made on demand, since an iframe gets a new window each time it enters the document.
    pub(super) fn port(&self) -> Option<Port> {
        Some(Port::new(self.iframe.content_window()?, &self.origin, &self.widget_id))
    }
}

impl Drop for Frame {
    fn drop(&mut self) {
        self.iframe.set_onload(None);
        self.iframe.remove();
    }
}

fn insert(
    window: &Window,
    parent: &Element,
    url: &str,
    title: &str,
) -> Result<HtmlIFrameElement, JsValue> {
    let document = window.document().ok_or(JsValue::NULL)?;
    let iframe: HtmlIFrameElement = document.create_element("iframe")?.unchecked_into();
    for (name, value) in [
        ("sandbox", SANDBOX),
        ("allow", "clipboard-write"),
        ("referrerpolicy", "no-referrer"),
        ("title", title),
        ("width", "100%"),
        ("height", "100%"),
        ("src", url),
    ] {
        iframe.set_attribute(name, value)?;
    }
    iframe.style().set_property("border", "0")?;
    iframe.style().set_property("vertical-align", "top")?;
    parent.append_child(&iframe)?;
    Ok(iframe)
}

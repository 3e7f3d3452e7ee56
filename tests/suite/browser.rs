//! A headless Chromium, driven through ChromeDriver's WebDriver protocol.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::os::unix::fs::MetadataExt;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::tools::run;

pub struct Browser {
    driver: Child,
    port: u16,
    session: String,
    folder: TempDir,
}

impl Browser {
    pub fn start() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut driver =
            (Command::new("chromedriver").arg("--port=0").env("TMPDIR", folder.path()))
                .stdout(Stdio::piped())
                .spawn()
                .expect("chromedriver");
        let mut lines = BufReader::new(driver.stdout.as_mut().unwrap()).lines().map(Result::unwrap);
        let port = lines.find_map(|line| {
            line.split_once("successfully on port ")?.1.trim_end_matches('.').parse().ok()
        });
        let mut arguments: Vec<&str> = "--headless --disable-gpu --disable-quic --no-first-run \
            --disable-background-networking --disable-component-update --disable-sync"
            .split_whitespace()
            .collect();
        // Chromium refuses to run as root with its sandbox.
        arguments.extend((folder.path().metadata().unwrap().uid() == 0).then_some("--no-sandbox"));
        let options = json!({"args": arguments, "binary": which::which("chromium").unwrap()});
        let wanted =
            json!({"goog:chromeOptions": options, "goog:loggingPrefs": {"browser": "ALL"}});
        let mut browser = Self { driver, port: port.unwrap(), session: String::new(), folder };
        let session = browser.post("", json!({"capabilities": {"alwaysMatch": wanted}}));
        browser.session = format!("/{}", session["sessionId"].as_str().unwrap());
        browser
    }

    fn request(&self, method: &str, path: &str, body: &Value) -> std::io::Result<Value> {
        let (body, mut stream) = (body.to_string(), TcpStream::connect(("127.0.0.1", self.port))?);
        let head = format!("{method} /session{}{path} HTTP/1.1\r\nHost: localhost", self.session);
        stream.write_all(
            format!("{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len()).as_bytes(),
        )?;
        let (mut reader, mut length) = (BufReader::new(stream), 0);
        for line in
            reader.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty())
        {
            if let Some(number) = line.to_lowercase().strip_prefix("content-length:") {
                length = number.trim().parse().unwrap();
            }
        }
        Ok(serde_json::from_reader::<_, Value>(reader.take(length))?["value"].take())
    }

    fn post(&self, path: &str, body: Value) -> Value {
        let answer = self.request("POST", path, &body).unwrap();
        assert!(answer.get("error").is_none(), "{path} {body}: {}", answer["message"]);
        answer
    }

    /// Shows a page from a file, on a screen of this width.
    pub fn open(&self, page: &str, width: usize) {
        let file = tempfile::Builder::new().suffix(".html").tempfile_in(&self.folder).unwrap();
        std::fs::write(&file, page).unwrap();
        let screen =
            json!({"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": false});
        self.emulate("setDeviceMetricsOverride", screen);
        self.post("/url", json!({"url": format!("file://{}", file.path().display())}));
    }

    fn emulate(&self, what: &str, params: Value) {
        let command = json!({"cmd": format!("Emulation.{what}"), "params": params});
        self.post("/goog/cdp/execute", command);
    }

    pub fn prefer_dark(&self) {
        let features = json!([{"name": "prefers-color-scheme", "value": "dark"}]);
        self.emulate("setEmulatedMedia", json!({"features": features}));
    }

    /// Prints on A4, and gives what `pdftotext` reads there with each of these options.
    pub fn print<const N: usize>(&self, options: [&str; N]) -> [String; N] {
        let pdf = self.post("/print", json!({"page": {"width": 21.0, "height": 29.7}}));
        let folder = self.folder.path();
        std::fs::write(folder.join("encoded"), pdf.as_str().unwrap()).unwrap();
        run(folder, "sh -c 'base64 -d encoded > page.pdf'");
        options.map(|option| run(folder, &format!("pdftotext -q {option} page.pdf -")))
    }

    /// The path of the first element that matches.
    fn find(&self, selector: &str) -> String {
        let found = self.post("/element", json!({"using": "css selector", "value": selector}));
        let id = found.as_object().unwrap().values().next().unwrap().as_str().unwrap();
        format!("/element/{id}")
    }

    fn act(&self, selector: &str, action: &str, body: Value) {
        self.post(&format!("{}/{action}", self.find(selector)), body);
    }

    /// What a screen reader calls it.
    pub fn label(&self, selector: &str) -> Value {
        self.request("GET", &format!("{}/computedlabel", self.find(selector)), &json!({})).unwrap()
    }

    /// Presses a key, wherever the focus is.
    pub fn press(&self, key: char) {
        let strokes = ["keyDown", "keyUp"].map(|stroke| json!({"type": stroke, "value": key}));
        self.post("/actions", json!({"actions": [{"type": "key", "id": "k", "actions": strokes}]}));
    }

    pub fn click(&self, selector: &str) {
        self.act(selector, "click", json!({}));
    }

    /// Types over all that a field holds.
    pub fn fill(&self, selector: &str, text: &str) {
        const SELECT_ALL: &str = "\u{e009}a\u{e000}";
        self.act(selector, "value", json!({"text": format!("{SELECT_ALL}{text}")}));
    }

    pub fn evaluate(&self, expression: &str) -> Value {
        self.post("/execute/sync", json!({"script": format!("return {expression}"), "args": []}))
    }

    /// The text of all elements that match, in a row.
    pub fn text(&self, selector: &str) -> String {
        let all = format!("[...document.querySelectorAll({})]", json!(selector));
        self.evaluate(&format!("{all}.map(e => e.textContent).join('')")).as_str().unwrap().into()
    }

    /// What has reached the console since the last call: a script's errors, and blocked loads.
    pub fn complaints(&self) -> Vec<Value> {
        self.post("/se/log", json!({"type": "browser"})).as_array().unwrap().clone()
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        _ = self.request("DELETE", "", &json!({}));
        _ = self.driver.kill();
        _ = self.driver.wait();
    }
}

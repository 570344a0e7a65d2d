// The live page. The server renders every part and escapes users' text; this script chooses what
// to listen to, and puts what arrives in its place. feed.h lists the events.
"use strict";

/** @typedef {{label: string, title?: string, advice?: string}} Wording */

/** @type {Record<string, Wording>} */
const STATES = {
  connecting: { label: "Connecting" },
  live: { label: "Live" },
  empty: {
    label: "Connected",
    title: "The daemon has no displays yet",
    advice: "Make one with “vtft create NAME”, and it will appear here.",
  },
  absent: {
    label: "Waiting",
    title: "This display is not there",
    advice: "The page will show it as soon as it is created.",
  },
  lost: {
    label: "Disconnected",
    title: "The daemon has gone away",
    advice: "The page will reconnect by itself.",
  },
  stopped: {
    label: "Disconnected",
    title: "vtft view has stopped",
    advice: "Run it again on the same port, and the page will reconnect.",
  },
};

/** The room beside the other parts, in pixels; live.css leaves it. */
const STAGE = { width: 396, height: 560 };

const choice = { display: "", view: "panel" };

const ASKING_MS = 2000;

/** By which the server knows this page's stream. */
const page = crypto.randomUUID();

/** @type {EventSource | undefined} */
let feed;

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
function element(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}`);
  return found;
}

const displayMenu = /** @type {HTMLSelectElement} */ (element("display"));
const picture = /** @type {HTMLImageElement} */ (element("screen"));
const download = /** @type {HTMLAnchorElement} */ (element("download"));
const viewButtons = Array.from(element("views").querySelectorAll("input"));

/**
 * @param {string} text
 * @returns {[string, string]} the first line, and the rest
 */
function splitFirstLine(text) {
  const end = text.indexOf("\n");
  return [text.slice(0, end), text.slice(end + 1)];
}

// ---- Showing what arrives ----

/**
 * @param {string} state
 * @param {string} reasonHtml
 */
function showState(state, reasonHtml) {
  const wording = STATES[state === "absent" && !choice.display ? "empty" : state];
  document.body.dataset.state = state;
  element("state").textContent = wording.label;
  element("notice").hidden = !wording.title;
  element("notice-title").textContent = wording.title || "";
  element("notice-reason").innerHTML = reasonHtml;
  element("notice-advice").textContent = wording.advice || "";
  if (state === "live") element("scene").hidden = false;
}

/**
 * @param {string} id
 * @param {string} html
 */
function showPart(id, html) {
  const part = element(id);
  const before = part.querySelector(".scroll");
  const position = before ? { left: before.scrollLeft, top: before.scrollTop } : {};
  part.innerHTML = html;
  const after = part.querySelector(".scroll");
  if (after) after.scrollTo(position);
}

/** @param {string} optionsHtml */
function showDisplays(optionsHtml) {
  displayMenu.innerHTML = optionsHtml;
  if (!choice.display) {
    if (displayMenu.value) chooseDisplay(displayMenu.value);
    return;
  }
  // A throw-away display is not listed, nor is one that has been destroyed.
  if (!Array.from(displayMenu.options).some((option) => option.value === choice.display)) {
    displayMenu.add(new Option(choice.display, choice.display));
  }
  displayMenu.value = choice.display;
}

/** @param {string[]} views */
function showViews(views) {
  for (const button of viewButtons) button.disabled = !views.includes(button.value);
  if (!views.includes(choice.view)) chooseView(views[0]);
}

/** @param {string} url */
function showFrame(url) {
  picture.src = download.href = url;
  download.download = `${choice.display}-${choice.view}.png`;
}

/** Enlarges by a whole number, so that every pixel is the same size. */
function fitPicture() {
  const { naturalWidth: width, naturalHeight: height } = picture;
  const scale = Math.floor(Math.min(STAGE.width / width, STAGE.height / height));
  picture.width = width * Math.max(scale, 1);
  picture.hidden = false;
  element("scene").classList.toggle("wide", width > STAGE.width);
}

// ---- Listening ----

/** A browser allows only six connections to one server: a page takes one, and none while hidden. */
function listen() {
  if (feed) feed.close();
  feed = undefined;
  if (document.hidden) return;
  const opened = (feed = new EventSource(`status?${new URLSearchParams({ ...choice, page })}`));
  const firstView = choice.view;
  /** @type {Record<string, (data: string) => void>} */
  const handlers = {
    state: (data) => showState(...splitFirstLine(data)),
    part: (data) => showPart(...splitFirstLine(data)),
    views: (data) => showViews(data.split(" ")),
    frame: showFrame,
    displays: showDisplays,
    error: () => showState("stopped", ""),
    // The browser reconnects to the address that it began with.
    open: () => choice.view !== firstView && listen(),
  };
  for (const [event, handle] of Object.entries(handlers)) {
    opened.addEventListener(event, (message) => handle(message.data));
  }
}

/** Asking keeps the rails' history. A new stream will do if no connection is free to ask on. */
async function askForView() {
  const query = new URLSearchParams({ view: choice.view, page });
  const patience = new AbortController();
  setTimeout(() => patience.abort(), ASKING_MS);
  const asking = fetch(`frames?${query}`, { signal: patience.signal });
  if (!(await asking.then((reply) => reply.ok, () => false))) listen();
}

// ---- Choosing ----

function applyChoice() {
  for (const button of viewButtons) button.checked = button.value === choice.view;
  document.title = choice.display ? `${choice.display} – vtft` : "vtft";
  history.replaceState(null, "", `?${new URLSearchParams(choice)}`);
  download.removeAttribute("href");
}

/** @param {string} display */
function chooseDisplay(display) {
  choice.display = display;
  element("scene").hidden = picture.hidden = true;
  showState("connecting", "");
  applyChoice();
  listen();
}

/** @param {string} view */
function chooseView(view) {
  choice.view = view;
  applyChoice();
  askForView();
}

async function start() {
  /** @type {{address: string, display: string, view: string}} */
  const defaults = await (await fetch("defaults.json")).json();
  const asked = new URLSearchParams(location.search);
  element("address").textContent = defaults.address;
  const askedView = viewButtons.find((button) => button.value === asked.get("view"));
  choice.view = askedView ? askedView.value : defaults.view;
  chooseDisplay(asked.get("display") || defaults.display);

  displayMenu.addEventListener("change", () => chooseDisplay(displayMenu.value));
  for (const button of viewButtons) {
    button.addEventListener("change", () => chooseView(button.value));
  }
  picture.addEventListener("load", fitPicture);
  document.addEventListener("visibilitychange", listen);
}

start().catch(() => showState("stopped", ""));

// Starts the canvas of an edit page. Its subject, a network or a well, says what is drawn and what an edit means.
import { Editor } from "./editor.js";
import { NetworkSubject } from "./network/subject.js";
import { watchViewers } from "./viewer.js";
import { WellSubject } from "./well/subject.js";

const root = document.querySelector("[data-canvas]");
if (root) new Editor(root, { network: NetworkSubject, well: WellSubject }[root.dataset.canvas]);
watchViewers();

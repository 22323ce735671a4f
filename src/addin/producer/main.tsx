import { createRoot } from "react-dom/client";
import { browserKeeping } from "../keeping.js";
import { Session } from "../session.js";
import { ProducerPage } from "./ProducerPage.js";
import "./producer.css";

const session = new Session("", browserKeeping, ["producer"]);
createRoot(document.querySelector("main") as HTMLElement).render(<ProducerPage session={session} />);

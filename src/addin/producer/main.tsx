import { createRoot } from "react-dom/client";
import { browserStore } from "../state/local-store.js";
import { Session } from "../state/session.js";
import { ProducerPage } from "./ProducerPage.js";
import "./producer.css";

const session = new Session("", browserStore, ["producer"]);
createRoot(document.querySelector("main") as HTMLElement).render(<ProducerPage session={session} />);

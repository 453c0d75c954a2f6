import decay from "../../../examples/decay.csv?raw";
import doses from "../../../examples/doses.csv?raw";
import flow from "../../../examples/flow.mtx?raw";
import membrane from "../../../examples/membrane.mtx?raw";
import nutrients from "../../../examples/nutrients.csv?raw";
import ringdown from "../../../examples/ringdown.csv?raw";
import trains from "../../../examples/trains.csv?raw";
import type { ViewName } from "../protocol.ts";

export interface Example {
  readonly title: string;
  /** The form's fields by name. */
  readonly fields: Readonly<Record<string, string>>;
  readonly file?: File;
}

function withFile(title: string, name: string, text: string, fields: Example["fields"] = {}): Example {
  return { title, fields, file: new File([text], name) };
}

/** A view starts with its first example. */
export const EXAMPLES: Readonly<Record<ViewName, readonly Example[]>> = {
  value: [
    { title: "Almost an integer", fields: { q: "exp(pi*sqrt(163))", digits: "50" } },
    { title: "Lambert W", fields: { q: "lambertw(10)", digits: "1000" } },
    { title: "Zeta", fields: { q: "zeta(1/2 + 100i)", digits: "30" } },
    { title: "Heavy cancellation", fields: { q: "sin(10^100) - sin(10^100 + 10^-60)", digits: "20" } },
  ],
  integral: [
    { title: "Gaussian", fields: { q: "exp(-x^2)", from: "-inf", to: "inf", digits: "50" } },
    { title: "Rapid waves", fields: { q: "sin(x + exp(x))", from: "0", to: "8", digits: "30" } },
    { title: "Singular end", fields: { q: "log(x)/sqrt(x)", from: "0", to: "1", digits: "30" } },
    { title: "Only estimated", fields: { q: "exp(i x)/sqrt(x)", from: "0", to: "1", digits: "20" } },
  ],
  fit: [
    withFile("Ring-down", "ringdown.csv", ringdown),
    withFile("Decay", "decay.csv", decay, { offset: "on" }),
    withFile("Several curves", "doses.csv", doses, { group: "subject", log: "y" }),
  ],
  spectrum: [
    withFile("Membrane", "membrane.mtx", membrane),
    withFile("Flow", "flow.mtx", flow),
    withFile("Graph", "trains.csv", trains, { edges: "on", laplacian: "on" }),
    withFile("Principal components", "nutrients.csv", nutrients, { center: "on" }),
  ],
};

import type { components } from "./simplexd.js";

const request: components["schemas"]["SolveRequest"] = {
  problem: {
    sense: "max",
    objective: { bread: 1, cake: 6 },
    constraints: [{ name: "oven", terms: { bread: 1, cake: 1 }, upper: 400 }],
    bounds: { bread: [0, 200], cake: [0, 300] },
  },
};
const reply = await fetch("http://127.0.0.1:8000/v1/solve", { method: "POST", body: JSON.stringify(request) });
if (!reply.ok) throw new Error((await reply.json()).detail);
const result: components["schemas"]["SolveResult"] = await reply.json();
const cakes: number | undefined = result.solution?.["cake"];
console.log(result.status, cakes);

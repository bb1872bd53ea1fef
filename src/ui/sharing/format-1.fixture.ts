import type { Scene } from "../workspace/scene.ts";

interface Frozen {
  readonly scene: Scene;
  readonly link: string;
  readonly draft: string;
}

/** Links and drafts as format 1 wrote them. They are on slides and in browsers: never change these, only add. */
export const FORMAT_1: readonly Frozen[] = [
  {
    scene: { name: "The least a scene holds", text: "", options: {}, view: "results" },
    link: "sosie.1.106.DcpLCsAgDEXRrYQ3dtKp6-gGQptSQU0x6QfEvdfZ5XI6Dm2FHXEJqFwEEesplIXNick2qUKn5t0Q4PJNiVl6edJqiH0EPEneuZvYnd0wfg.e3b4621c",
    draft: '1700000000000 {"format":1,"name":"The least a scene holds","text":"","options":{},"view":"results"}',
  },
  {
    scene: {
      name: "A lesson",
      text: "free c: channel.\nfun h(bitstring): bitstring.\n(* Étiquette *)\nlet Tag(k: bitstring) = out(c, h(k)).\nlet Reader() = in(c, x: bitstring).\nprocess ! Reader() | ! new k: bitstring; ¡ Tag(k)\n",
      options: { timeout: 5, idealisation: "semantic", as: "privacy" },
      view: "attack",
      property: 0,
      step: 5,
      assignment: { kind: "lesson", id: "replay" },
    },
    link: "sosie.1.335.TZBNTsNADIWvYrxKqgjBgs0gFlwBsezGTN3USuKEGac_Cj0Ax-AqcDEckNrsxvO99_wz4bZPHRmG-wqVOsaAz9Byzr1ihcZHR7hNzBADxB2pcnu71u2osCvexLIl0boMcHk7LVbw82nyPrIZw6pca8sGr1QXzUJYwhP0oxWx8qimLN04y16YNpyKmYrO8Lj0uGhIffQB4eYq_fBC-QDL-Ef4_vrv6f19l34w6TVjmNCkY--M4aFC2TC1kmmGvmrmjtQkuoFci0OSPcUTnivcCx_8h8woNs59joGTnTDcVZiNh788yllq7Vg9fsJGdOOey0FlrhIPLXnk-Rc.c64664b2",
    draft:
      '1700000000000 {"format":1,"name":"A lesson","text":"free c: channel.\\nfun h(bitstring): bitstring.\\n(* Étiquette *)\\nlet Tag(k: bitstring) = out(c, h(k)).\\nlet Reader() = in(c, x: bitstring).\\nprocess ! Reader() | ! new k: bitstring; ¡ Tag(k)\\n","options":{"timeout":5,"idealisation":"semantic","as":"privacy"},"view":"attack","property":0,"step":5,"assignment":{"kind":"lesson","id":"replay"}}',
  },
  {
    scene: {
      name: "A task, half played",
      text: "free c: channel.\nfun h(bitstring): bitstring.\n(* Étiquette *)\nlet Tag(k: bitstring) = out(c, h(k)).\nlet Reader() = in(c, x: bitstring).\nprocess ! Reader() | ! new k: bitstring; ¡ Tag(k)\n",
      options: {},
      view: "play",
      script: {
        sessions: [
          { party: "initiator", identity: 0, known: true },
          { party: "responder", identity: 1 },
        ],
        moves: [{ session: 0 }, { session: 1, recipe: "h(w1)" }],
      },
      assignment: {
        kind: "task",
        task: {
          goal: "link",
          title: "Trace the tag",
          statement: "Link <b>two</b> runs.",
          hints: ["Listen twice."],
          model:
            "free c: channel.\nfun h(bitstring): bitstring.\n(* Étiquette *)\nlet Tag(k: bitstring) = out(c, h(k)).\nlet Reader() = in(c, x: bitstring).\nprocess ! Reader() | ! new k: bitstring; ¡ Tag(k)\n",
        },
      },
    },
    link: "sosie.1.482.3ZJNTsNADIWvYrxKUFToNvxI7FkhdsBimriJldQTZhwCKjkAx-AqcDE8FNFyBRZRZvw-P9vybHHtw8YplssCxW0IS7wCdbEroHX9GobevVCNBSo9G4XrQARVCVXrRKhf3Mt6FGizFWvUwNLkJfyeTc2O4fNN-XEkVYLj_F56Urh1TdYdgDlcgB81q6xq1uW5JSbshlxNIUsqSxKfD3MMGoKvKEY42qOvdhGa4ND-DD7edzWtvs3iB2UvEcvtXOAT02SDpUFNilXgwQbdYjTjHXW3xcEFfTGKhZWd-mAo1yTKKXxaYCd-Eiw1jDQXez5QHLxYZ3_45fxQ4MY_0c78p5L5pNTfm20kUMVD2kmbTcsc5wfr15ncyMa8UpcdS2162lhaUvpZtPGut2jP8h1l7ZPJbXAVgbb2uSbNqk5pZ4TXhsL56lInf36yuoQwSlwY07Jo6tKAqCSgE1e0wO_-a0pF_sGLmOf5Cw.63e715a5",
    draft:
      '1700000000000 {"format":1,"name":"A task, half played","text":"free c: channel.\\nfun h(bitstring): bitstring.\\n(* Étiquette *)\\nlet Tag(k: bitstring) = out(c, h(k)).\\nlet Reader() = in(c, x: bitstring).\\nprocess ! Reader() | ! new k: bitstring; ¡ Tag(k)\\n","options":{},"view":"play","script":{"sessions":[{"party":"initiator","identity":0,"known":true},{"party":"responder","identity":1}],"moves":[{"session":0},{"session":1,"recipe":"h(w1)"}]},"assignment":{"kind":"task","task":{"goal":"link","title":"Trace the tag","statement":"Link <b>two</b> runs.","hints":["Listen twice."],"model":"free c: channel.\\nfun h(bitstring): bitstring.\\n(* Étiquette *)\\nlet Tag(k: bitstring) = out(c, h(k)).\\nlet Reader() = in(c, x: bitstring).\\nprocess ! Reader() | ! new k: bitstring; ¡ Tag(k)\\n"}}}',
  },
];

import type { Scene } from "./scene.ts";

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
      text: "free c: channel.\nfun h(bitstring): bitstring.\n(* Étiquette *)\nlet Tag(id: bitstring) = out(c, h(id)).\nlet Reader() = in(c, x: bitstring).\nprocess ! Reader() | ! new id: bitstring; ¡ Tag(id)\n",
      options: { timeout: 5, idealisation: "semantic", as: "privacy" },
      view: "attack",
      property: 0,
      step: 5,
      assignment: { kind: "lesson", id: "replay" },
    },
    link: "sosie.1.334.VVBLTsNADL2K8SqpIgQLNoNYcAXEshszcVKriRNmnH4UegCOwVXgYjgIlbIbz_vaMzZD6skw3Fao1DMGfISOcx4UKzQ-OIRNYoYYIG5IlbvrtTaTwqZ4EcuWRNsywPntaLGCr3eT14nNGFblWjs2eKa2kPqCWcIDDJMVsXIvqcvSpQvxianmVCyw6IIeLkVOGtMQvSJc_VHffFDew7-Ae_j8-I31Dr7PMJoMmjHMaNKzh2O4q1Bqpk4yLaCvm7knNYkuIOfimGRH8YinCnfCe_8hM4pbx73JyMmOGG4qzMbjjx_lLK32rG4_41a0ds35qLJMiceO3PL0DQ.59e83ede",
    draft:
      '1700000000000 {"format":1,"name":"A lesson","text":"free c: channel.\\nfun h(bitstring): bitstring.\\n(* Étiquette *)\\nlet Tag(id: bitstring) = out(c, h(id)).\\nlet Reader() = in(c, x: bitstring).\\nprocess ! Reader() | ! new id: bitstring; ¡ Tag(id)\\n","options":{"timeout":5,"idealisation":"semantic","as":"privacy"},"view":"attack","property":0,"step":5,"assignment":{"kind":"lesson","id":"replay"}}',
  },
  {
    scene: {
      name: "A task, half played",
      text: "free c: channel.\nfun h(bitstring): bitstring.\n(* Étiquette *)\nlet Tag(id: bitstring) = out(c, h(id)).\nlet Reader() = in(c, x: bitstring).\nprocess ! Reader() | ! new id: bitstring; ¡ Tag(id)\n",
      options: {},
      view: "play",
      script: {
        sessions: [
          { party: "initiator", identity: 0, known: true },
          { party: "responder", identity: 0 },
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
            "free c: channel.\nfun h(bitstring): bitstring.\n(* Étiquette *)\nlet Tag(id: bitstring) = out(c, h(id)).\nlet Reader() = in(c, x: bitstring).\nprocess ! Reader() | ! new id: bitstring; ¡ Tag(id)\n",
        },
      },
    },
    link: "sosie.1.482.3ZJLTsNADIavYrxKUFRgGx4Se1aIHbCYJm5iNfWEGYeASg7AMbgKXAwPrfq4AosoM_4_27_lWePCh5VTLC8KFLciLPEW1MVlAa3rFtB37p1qLFDpzShcBCKoSqhaJ0Ld7EkWg0CbzVmjBpYmL2F3NjU7hZ9P5ZeBVAlO8yfpSOHBNRnXB2QO1-AHzSpra0qeW2oC78nVFLIksyT17TDJoD74imKEkz36YRehEY4aXML317atebB5fK_sJWK5ngp8ZRptuDSsSbEK3Nuwa4xWekM9rrF3Qd-NYmFlpz4YyjWJcgqfF7gUPwqWGgaaij0fKPZezNsxPz0XuPKvtCm-7ZTilrq72VYCVdynvbTZeJHj9Gx-ncmNrKxWcrlkqU1PW0uLSj-LNt51Fu1Y_qKsXSryEFxFoK19rkmzqlPaFMI7Q-FqfqOjvzqb30AYJM6MaVk0uTQgKgnoyBXN8M9_TanJP3kV0zT9Ag.c1a81272",
    draft:
      '1700000000000 {"format":1,"name":"A task, half played","text":"free c: channel.\\nfun h(bitstring): bitstring.\\n(* Étiquette *)\\nlet Tag(id: bitstring) = out(c, h(id)).\\nlet Reader() = in(c, x: bitstring).\\nprocess ! Reader() | ! new id: bitstring; ¡ Tag(id)\\n","options":{},"view":"play","script":{"sessions":[{"party":"initiator","identity":0,"known":true},{"party":"responder","identity":0}],"moves":[{"session":0},{"session":1,"recipe":"h(w1)"}]},"assignment":{"kind":"task","task":{"goal":"link","title":"Trace the tag","statement":"Link <b>two</b> runs.","hints":["Listen twice."],"model":"free c: channel.\\nfun h(bitstring): bitstring.\\n(* Étiquette *)\\nlet Tag(id: bitstring) = out(c, h(id)).\\nlet Reader() = in(c, x: bitstring).\\nprocess ! Reader() | ! new id: bitstring; ¡ Tag(id)\\n"}}}',
  },
];

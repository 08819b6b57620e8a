// Notes in the manner of the apps that write them. Their ordinary Markdown is spelled as `toMarkdown` spells it.

export const NOTES = {
  obsidian: String.raw`---
title: "Lake survey: day 2"
aliases: [Survey, "Day two"]  # kept for old links
tags:
  - field/lake
  - sediment
created: 2026-03-04
reviewed:
cssclasses: wide
---
# Lake survey

#fieldwork started at [[Base camp|the camp]], see [[Gear list#Corers]] and ![[core_04 *raw*.png|300]].

==Bring the long corer== next time, with ==**two** spare== tubes. %%ask about *funding*%%

> [!warning]- Thin ice
> The **north** shore was open by noon,
> so we went round by [[East path]].

> [!todo]
> - label the tubes
> - dry the rope

> [!quote] From the log
> * first entry, with _emphasis_
> * second entry  
> with a hard break, and https://example.com/log

Depth is $d_1 * \{a,b\}$ metres, for $5 or $6 a tube.^[Prices of *last* year.] ^depth-note

We summed the layers as
$$
\sum_{i=1}^{n} t_i \\
  - \frac{a*b}{c*d}
$$
and stopped there.

status:: in progress
owner:: [[Field team]]

- [/] sieve the samples [due:: 2026-03-09]
- [-] borrow a boat

%%
A longer remark,

over two paragraphs.
%%

![A sketch of the shore](app://sketches/shore.png)

Open it in [the library](zotero://select/items/1_ABCD).
`,

  github: String.raw`<!-- markdownlint-disable MD041 -->

# Corer

> [!NOTE]
> Needs version 3 or later.
> See the [guide](https://example.com/guide).

> [!WARNING]
>
> Do not run it twice.

It counts layers.[^1] It is fast![^speed] The cost is $${"`"}O(n \log n)${"`"}$.

| Option | Means |
| --- | --- |
| [[a\|b]] | $x_1 \| x_2$[^1] |

${"```"}js title="count.js" {2}
count(core);
${"```"}

$$\left( \sum_k a_k \right)^2$$

[^1]: Source.
[^speed]: Measured on one core,
  with nothing else running.

[^long]: The first paragraph of a note.

    A second one, with ${"`"}code${"`"} and [a link][home].

        and code in it

[home]: https://example.com/
`,

  pandoc: String.raw`---
author:
- name: First Author
  affiliation: A lake
abstract: |
  Two lines,

  and a third.
...

# Method {#sec:method_one .unnumbered}

As shown [see @lake_2020, pp. 3-4; @ice2021], water is H~2~O and 2^10^ is [small]{.smallcaps}.

Varve
: A year's layer of sediment.
: A pair of bands.

::: {.warning}
Keep the cores *upright*.

* always
:::

Inline \(a_1 * b_2\) and shown:

\[
a_1 * b_2
\]

*[HTML]: HyperText Markup Language

An {++added *word*++} and a {~~cold~>warm~~} day.
`,

  hugo: String.raw`+++
title = "Spring cores"
date = 2026-03-04T09:00:00Z
tags = ["lake", "ice"]
draft = false

[params]
  author = "The team"
+++

The summary.

<!--more-->

{{< figure src="core_1_.png" caption="A *core*" >}}

{{% note %}}
Wear gloves.
{{% /note %}}

See {{< ref "posts/my_first_" >}} and {% post_url 2026-03-04-a_b_ %}.
`,

  mkdocs: String.raw`[TOC]

!!! tip "Before you start"

    Check the *weather*.

    1. Wind
    2. Ice

Press ++ctrl+s++ to save. :smile:
`,
};

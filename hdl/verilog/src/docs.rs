//! Doc comments, on their way from a block's source to its module.

use crate::tree::{Member, Node};

/// Leaves only the words of rustdoc's links.
fn without_links(line: &str) -> String {
    let (mut text, mut rest) = (String::new(), line);
    while let Some((before, after)) = rest.split_once(']') {
        let target = after.strip_prefix('(').and_then(|on| on.split_once(')'));
        match before.rsplit_once('[') {
            Some((head, words)) if target.is_some() || words.starts_with('`') => {
                text.extend([head, words])
            }
            _ => text.extend([before, "]"]),
        }
        rest = target.map_or(after, |(_, on)| on);
    }
    text + rest
}

/// With a third slash, so that no tool takes a line for a directive such as `// synthesis`.
pub(crate) fn comment(text: &str, indent: &str) -> String {
    let line = |line: &str| {
        let words = without_links(line.strip_prefix(' ').unwrap_or(line));
        format!("{indent}/// {words}").trim_end().to_owned() + "\n"
    };
    text.lines().map(line).collect()
}

impl Node {
    /// The comment on a field, such as `pins$scl`; with the empty name, that on the block.
    pub fn doc(&self, field: &str) -> &str {
        self.docs.get(field).map_or("", String::as_str)
    }

    /// That of a member. The first of an interface has the interface's too.
    pub fn member_comment(&self, member: &Member) -> String {
        let mut fields = vec![member.name.clone()];
        if let Some((interface, _)) = member.name.split_once('$') {
            let prefix = format!("{interface}$");
            let first = self.members.iter().find(|m| m.name.starts_with(&prefix));
            if first.is_some_and(|first| first.name == member.name) {
                fields.splice(..0, [interface.to_owned(), prefix]);
            }
        }
        String::from_iter(fields.iter().map(|field| comment(self.doc(field), "  ")))
    }

    /// That of a child. In an array, the first has it.
    pub fn child_comment(&self, child: &Node) -> String {
        comment(self.doc(child.name.trim_end_matches("$0")), "  ")
    }
}

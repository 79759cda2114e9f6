// The reader is a chain: bytes, their wrappers taken off, UTF-8, one format's edges, and here the
// checks on their values that all formats share.
#include "client/input/edge_list.h"

#include "client/input/bytes/input_error.h"
#include "client/input/values/ids.h"
#include "client/input/values/ways.h"
#include "client/text/text.h"

namespace apsp2::client {

EdgeList::EdgeList(std::istream& in, const ReadOptions& options)
    : file_(open_file(in, options)),
      contents_(file_.edges->contents()),
      decoder_(!file_.encoding_is_known),
      costs_(options.decimal_comma),
      kept_types_(contents_.kept.size(), KeptType(options.decimal_comma)),
      integer_ids_(!options.text_ids) {
  edge_.line = 1;
  for (std::string& name : contents_.kept) clean(name);
  if (!contents_.has_reverse_cost) return;
  if (!contents_.has_cost) throw InputError("--reverse-cost-column needs --cost-column");
  if (!is_one_of(options.direction_column, {"", kNoDirectionColumn}))
    throw InputError("--reverse-cost-column gives the direction; leave out --direction-column");
  contents_.direction = Direction::kDirected;
}

const Edge* EdgeList::next() {
  if (ended_) return nullptr;
  if (!file_.edges->next(edge_)) {
    conclude();
    return nullptr;
  }
  for (std::string* id : {&edge_.source, &edge_.target}) {
    clean(*id);
    if (!first_text_id_.empty() || is_plain_integer(*id)) continue;
    integer_ids_ = false;
    first_text_id_ = excerpt(*id) + " on line " + std::to_string(edge_.line);
  }
  if (!edge_.id.empty()) {
    clean(edge_.id);
    integer_edge_ids_ &= is_plain_integer(edge_.id);
  }
  for (size_t i = 0; i < kept_types_.size(); ++i) {
    clean(edge_.kept[i]);
    kept_types_[i].see(edge_.kept[i]);
  }
  costs_.read(edge_, contents_);
  ++edges_read_;
  return &edge_;
}

void EdgeList::clean(std::string& id) {
  if (id.find('\0') != std::string::npos)
    throw InputError(edge_.line, excerpt(id) + " holds a NUL byte, which PostgreSQL's text cannot");
  decoder_.decode(edge_.line, id);
}

void EdgeList::conclude() {
  ended_ = true;
  if (edges_read_ == 0) throw InputError("the file has no edges");
  if (!contents_.has_reverse_cost) contents_.direction = file_.edges->contents().direction;
  const std::vector<std::string>& found = file_.edges->warnings();
  file_.warnings.insert(file_.warnings.end(), found.begin(), found.end());
  decoder_.conclude(file_.warnings);
  costs_.conclude(file_.warnings);
}

std::string EdgeList::description() const {
  std::string text = file_.member.empty() ? "" : "file " + excerpt(file_.member) + "; ";
  text += file_.edges->description();
  if (!first_text_id_.empty()) text += "; first text id " + first_text_id_;
  return text;
}

}  // namespace apsp2::client

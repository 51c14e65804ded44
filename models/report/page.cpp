#include "models/report/page.hpp"

#include <utility>

#include <weir/error.hpp>
#include <weir/version.hpp>

#include "core/text/output_file.hpp"

namespace weir::report {

Page::Page(std::string_view title) {
  if (kPageHead.empty()) throw InputError("this Weir was built without D3, which draws its pages (Debian: node-d3)");
  json_.begin_object().member("title", title).member("version", version());
  json_.key("sections").begin_array();
}

void Page::end_section() {
  if (std::exchange(is_in_section_, true)) json_.end().end();
}

Figures& Page::overview() { return tab(""); }

Figures& Page::tab(std::string_view name) {
  end_section();
  json_.begin_object().member("name", name).key("figures").begin_array();
  return figures_;
}

void Page::save(const std::string& path) {
  end_section();
  OutputFile file(path);
  file.write(kPageHead);
  // Without a '<', no name can end the script element that holds the data.
  std::string_view data = json_.end().end().text();
  for (std::size_t at = data.find('<'); at != std::string_view::npos; at = data.find('<')) {
    file.write(data.substr(0, at));
    file.write("\\u003c");
    data.remove_prefix(at + 1);
  }
  file.write(data);
  file.write(kPageTail);
  file.commit();
}

}  // namespace weir::report

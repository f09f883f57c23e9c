// The private folder through which the processes of one capture reach us. See vgtool/protocol.h.
#pragma once

#include <string>
#include <string_view>

#include "sim/io/descriptor.h"
#include "vgtool/protocol.h"

namespace pagegrind {

// Whether LD_PRELOAD can hold the path.
inline bool is_preloadable(std::string_view path) {
  return path.find_first_of(" :") == std::string_view::npos;
}

class Session {
 public:
  Session();
  Session(const Session&) = delete;
  ~Session();

  const std::string& folder() const { return folder_.path; }
  session::Control& control() const { return *control_; }
  int listener() const { return listener_.get(); }
  // The next connection, which never blocks; empty if none waits.
  Descriptor accept() const;
  void remove_folder() { folder_.remove(); }

 private:
  struct Folder {
    std::string path;
    void remove();
    ~Folder() { remove(); }
  };

  Folder folder_;
  Descriptor listener_;
  Descriptor translations_;
  session::Control* control_;
};

}  // namespace pagegrind

import axios from 'axios'

// Loopback is reached directly, whatever proxy the machine names, and by Node's own sockets under jsdom too.
axios.defaults.proxy = false
axios.defaults.adapter = 'http'

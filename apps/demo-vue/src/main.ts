import '@maxios/demo-browser/style.css'
import { createApp } from 'vue'
import App from './App.vue'

createApp(App).mount('#root')
